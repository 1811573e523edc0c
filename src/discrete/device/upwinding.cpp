#include "discrete/device/upwinding.hpp"

#include <utility>

#include "discrete/device/field_sums.hpp"
#include "kernels/upwind.hpp"
#include "overset/reach.hpp"

namespace overwave {

UpwindOperator::UpwindOperator(const DeviceGrid& grid, const Region& points, const Band& band)
    : grid_(grid),
      nodes_(grid.nodes_by_kind(points - grid.self_adjoint(points), band, grid.levels)),
      self_adjoint_(grid.nodes(grid.self_adjoint(points), band, grid.levels)) {}

Region UpwindOperator::reach(const Subdomain& local, const Region& points) {
  const auto stencil = [](const ComponentGrid& grid, const IndexSet& set, int radius) {
    const IndexSet star = star_reach(grid, set, radius);
    return grid.self_adjoint() ? between_walls(grid, star) : star | laplacian_reach(grid, set, 1);
  };
  return local.reach(points, stencil, halo_width, local.discrete.overset.order);
}

void UpwindOperator::subtract(const AnyField& change, const AnyField& next,
                              const AnyField& corrected, const IterationSpace& only_read) const {
  grid_.dispatch(next, [&](auto dimension, auto order, auto real) {
    using Real = decltype(real);
    using Last = Corrections<dimension(), order(), false, NativeShape, Real>;
    using Earlier = Corrections<dimension(), order(), true, NativeShape, Real>;
    const UpwindFields<Real> u{change.as(real), corrected.as(real), next.as(real)};
    const Coefficients<Real> table = grid_.tables.curved(real);
    corrected.size() == 0 ? Last{nodes_.lists(), {}, table, u}.run(grid_.space)
                          : Earlier{nodes_.lists(), only_read.list(), table, u}.run(grid_.space);
    constexpr int d = dimension(), p = curved_order<order()>;
    corrected.size() == 0
        ? correct_self_adjoint<d, p, false>(grid_.space, self_adjoint_.list(), table, u)
        : correct_self_adjoint<d, p, true>(grid_.space, self_adjoint_.list(), table, u);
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
      fused_(sources() - solved - altered - grid_.self_adjoint(sources()) -
             medium_points(grid_, sources(), grid_.discrete.overset.order)) {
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

void UpwindCorrector::remember_explicit(const AnyField& damped_previous) const {
  copy_points(grid_.space, explicit_, damped_previous, change_);
}

void UpwindCorrector::correct(const AnyField& next, const DataLevels& data,
                              const std::optional<WeightedPair>& undamped) {
  const AnyField* change = &change_;
  const AnyField* corrected = &corrected_;
  with_precision(next.single(), [&](auto real) {
    const SubtractFrom<decltype(real)> difference{next.as(real), change_.as(real)};
    launch("overwave::form_change", grid_.space, point_task(remembered_, difference),
           constraints_.data_task(data, change_.as(real), corrected_.as(real)));
  });
  if (undamped) subtract_pair(grid_.space, sources_, *undamped, change_.as<double>());
  for (BlockDamping& pass : blocks_) pass.subtract(change_, next);
  for (int left = grid_.discrete.problem.scheme.upwind.corrections; left > 0; --left) {
    constraints_.fill(*change);
    left > 1 ? upwind_.subtract(*change, next, *corrected, only_read_)
             : upwind_.subtract(*change, next);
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
