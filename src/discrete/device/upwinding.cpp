#include "discrete/device/upwinding.hpp"

#include <optional>
#include <utility>

#include "discrete/device/field_sums.hpp"

namespace overwave {

UpwindCorrector::UpwindCorrector(ConstraintBuilder& builder, const Region& points,
                                 const Region& altered)
    : grid_(builder.grid),
      constraints_(builder, UpwindOperator::reach(grid_, points), Constraints::in_band),
      upwind_(grid_, points, constraints_.band()),
      fused_(sources() - altered - medium_points(grid_, sources())) {
  builder.world.together([&] {
    const Band& band = constraints_.band();
    sources_ = grid_.nodes(sources(), grid_.levels, band);
    remembered_ = grid_.nodes(sources() - fused_, grid_.levels, band);
    change_ = constraints_.make_field("overwave::change", grid_.single());
    if (grid_.discrete.problem.scheme.upwind.corrections < 2) return;
    only_read_ = grid_.nodes(sources() - points, band, band);
    corrected_ = constraints_.make_field("overwave::corrected_change", grid_.single());
  });
}

void UpwindCorrector::remember(const AnyField& previous) const {
  copy_points(grid_.space, remembered_, previous, change_);
}

void UpwindCorrector::correct(const AnyField& next, const DataLevels& data,
                              const std::optional<WeightedPair>& undamped) {
  const AnyField* change = &change_;
  const AnyField* corrected = &corrected_;
  subtract_from(grid_.space, remembered_, next, change_);
  if (undamped) subtract_pair(grid_.space, sources_, *undamped, change_.as<double>());
  copy_points(grid_.space, only_read_, change_, corrected_);
  for (int left = grid_.discrete.problem.scheme.upwind.corrections; left > 0; --left) {
    constraints_.apply(*change, data);
    left > 1 ? upwind_.subtract(*change, next, *corrected) : upwind_.subtract(*change, next);
    std::swap(change, corrected);
  }
}

MonolithicUpwinding::MonolithicUpwinding(ConstraintBuilder& builder, Region points)
    : grid_(builder.grid),
      points_(std::move(points)),
      constraints_(builder, UpwindOperator::reach(grid_, points_), Constraints::in_band),
      upwind_(grid_, points_, constraints_.band()),
      sources_(grid_.nodes(constraints_.sources(), grid_.levels, constraints_.band())) {
  builder.world.together(
      [&] { minus_change_ = constraints_.make_field("overwave::known_change", grid_.single()); });
}

void MonolithicUpwinding::prepare(const TimeLevels& u, const WallData* data) {
  combine(grid_.space, sources_, 2, u.previous, -2, u.current, minus_change_);
  constraints_.apply(minus_change_, blend(data, {{u.step - 1, 2}, {u.step, -2}}));
}

}  // namespace overwave
