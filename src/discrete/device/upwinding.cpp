#include "discrete/device/upwinding.hpp"

#include <utility>

#include "discrete/device/field_sums.hpp"
#include "kernels/upwind.hpp"
#include "overset/reach.hpp"

namespace overwave {
namespace {

template <int Dim, int Order, bool Again, class Real>
void correct_all(const DeviceGrid& grid, const NodesByKind& nodes, const UpwindFields<Real>& u) {
  for_each_kind<Dim, Order>(nodes, [&](auto kind, const IterationSpace& of_kind) {
    correct_upwind<Dim, Order, decltype(kind)::value, Again>(grid.space, of_kind,
                                                             grid.tables.curved(Real{}), u);
  });
}

}  // namespace

Region UpwindOperator::reach(const Subdomain& local, const Region& points) {
  return local.reach(points, star_reach, halo_width(local.discrete.overset.order)) |
         local.reach(points, laplacian_reach, 1);
}

void UpwindOperator::subtract(const AnyField& change, const AnyField& next,
                              const AnyField& corrected) const {
  grid_.dispatch(next, [&](auto dimension, auto order, auto real) {
    const UpwindFields<decltype(real)> u{change.as(real), corrected.as(real), next.as(real)};
    if (corrected.size() == 0) return correct_all<dimension(), order(), false>(grid_, nodes_, u);
    correct_all<dimension(), order(), true>(grid_, nodes_, u);
  });
}

UpwindCorrector::UpwindCorrector(ConstraintBuilder& builder, const Region& points,
                                 const Region& solved, const Region& altered)
    : UpwindCorrector(builder, points, solved, altered,
                      plan_block_rows(builder.grid, builder.world)) {}

UpwindCorrector::UpwindCorrector(ConstraintBuilder& builder, const Region& points,
                                 const Region& solved, const Region& altered,
                                 std::vector<BlockRows> blocks)
    : grid_(builder.grid),
      constraints_(builder, UpwindOperator::reach(grid_, points) | block_points(grid_, blocks),
                   Constraints::in_band),
      upwind_(grid_, points, constraints_.band()),
      fused_(sources() - solved - altered - medium_points(grid_, sources())) {
  builder.world.together([&] {
    const Band& band = constraints_.band();
    for (BlockRows& pass : blocks) blocks_.emplace_back(builder, std::move(pass), band);
    sources_ = grid_.nodes(sources(), grid_.levels, band);
    solved_ = grid_.nodes(sources() & solved, grid_.levels, band);
    explicit_ = grid_.nodes(sources() - fused_ - solved, grid_.levels, band);
    remembered_ = grid_.nodes(sources() - fused_, grid_.levels, band);
    change_ = constraints_.make_field("overwave::change", grid_.single());
    if (grid_.discrete.problem.scheme.upwind.corrections < 2) return;
    only_read_ = grid_.nodes(sources() - points, band, band);
    corrected_ = constraints_.make_field("overwave::corrected_change", grid_.single());
  });
}

void UpwindCorrector::remember_solved(const AnyField& previous) const {
  copy_points(grid_.space, solved_, previous, change_);
}

void UpwindCorrector::remember_explicit(const AnyField& damped_previous) const {
  copy_points(grid_.space, explicit_, damped_previous, change_);
}

void UpwindCorrector::correct(const AnyField& next, const DataLevels& data,
                              const std::optional<WeightedPair>& undamped) {
  const AnyField* change = &change_;
  const AnyField* corrected = &corrected_;
  subtract_from(grid_.space, remembered_, next, change_);
  if (undamped) subtract_pair(grid_.space, sources_, *undamped, change_.as<double>());
  for (BlockDamping& pass : blocks_) pass.subtract(change_, next);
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
