#include "time/device/second_pass.hpp"

#include <utility>

#include "discrete/device/field_sums.hpp"
#include "discrete/device/spatial_operator.hpp"
#include "overset/reach.hpp"
#include "time/matrix_free/lines.hpp"

namespace overwave {
namespace {

/// The nodes that L_p reads. That is a star on an orthogonal grid, where a step reads a diamond.
Region laplacian_nodes(const Subdomain& local, const Region& points) {
  const int order = local.discrete.overset.order;
  const Region own = local.self_adjoint(points);
  return SpatialOperator::reach(local, own, order) |
         local.reach(points - own, star_reach, accuracy_of(order).curved / 2);
}

}  // namespace

PolynomialSolve::PolynomialSolve(ConstraintBuilder& builder, const Region& points, const Band& band)
    : grid_(builder.grid),
      series_(grid_.discrete.plan.polynomial_cfl),
      constraints_(builder, laplacian_nodes(grid_, points), Constraints::in_band),
      entering_(grid_, points, band, constraints_.band()),
      within_(grid_, points, constraints_.band(), constraints_.band()),
      points_(grid_.nodes(points, constraints_.band(), constraints_.band())),
      leaving_(grid_.nodes(points, constraints_.band(), band)) {
  builder.world.together([&] {
    for (AnyField* field : {&applied_, &newer_, &older_})
      *field = constraints_.make_field("overwave::series_term", false);
  });
}

void PolynomialSolve::apply(const AnyField& r) {
  const std::vector<double>& q = series_.coefficients;
  entering_.apply({}, r, applied_);
  combine(grid_.space, points_, q.back(), applied_, 0, applied_, newer_);
  // b(j) = q(j) dt^2 L r + 2 x b(j+1) - b(j+2), with x = 1 + 2 dt^2 L / largest. The last has x for
  // 2 x.
  for (auto j = static_cast<int>(q.size()) - 2; j >= 0; --j) {
    const double share = j > 0 ? 1 : 0.5, old = j + 2 < static_cast<int>(q.size()) ? 1 : 0;
    constraints_.fill(newer_);
    within_.apply({4 * share / series_.largest, share, old, q[j]}, newer_, older_, applied_);
    std::swap(newer_, older_);
  }
  for_each_point("overwave::add_series", grid_.space, leaving_,
                 AddShare{12, newer_.as<double>().data(), r.as<double>().data()});
}

SecondPass::SecondPass(ConstraintBuilder& builder)
    : grid_(builder.grid),
      points_(
          grid_.select(grid_.advanced, [&](int n) { return grid_.discrete.takes_two_passes(n); })),
      constraints_(builder, laplacian_nodes(grid_, points_), Constraints::in_band),
      laplacian_(grid_, points_, constraints_.band(), constraints_.band()) {
  const Band& band = constraints_.band();
  builder.world.together([&] {
    sources_ = grid_.nodes(sources(), grid_.levels, band);
    results_ = grid_.nodes(points_, band, grid_.levels);
    extrapolated_ = zero_field("overwave::extrapolated", band.size(), false);
    first_ = constraints_.make_field("overwave::first_pass", false);
    second_ = constraints_.make_field("overwave::second_pass", false);
    const FactoredLines factored(grid_, band);
    if (factored.lines.empty()) return;
    lines_ = upload("overwave::solved_lines", factored.lines);
    line_rows_ = upload("overwave::line_rows", factored.rows);
    line_scratch_ = zero_field("overwave::line_scratch", band.curved_size(), false);
  });
  if (grid_.discrete.plan.polynomial_cfl > 0)
    polynomial_.emplace(builder, stiff_points(grid_), band);
}

void SecondPass::solve_lines(const AnyField& field) const {
  for_each_index("overwave::solve_lines", grid_.space, lines_.size(),
                 SolveLines{lines_.data(), line_rows_.data(), field.as<double>().data(),
                            line_scratch_.as<double>().data()});
}

void SecondPass::finish(const AnyField& next, const DataLevels& data) {
  const Field first = first_.as<double>(), second = second_.as<double>();
  const double* extrapolated = extrapolated_.as<double>().data();
  with_precision(next.single(), [&](auto real) {
    const TakeDifference<decltype(real)> difference{next.as(real).data(), extrapolated,
                                                    first.data(), second.data()};
    launch("overwave::take_difference", grid_.space, point_task(sources_, difference),
           constraints_.data_task(data, first, second));
  });
  solve_lines(first_);
  constraints_.fill(first_);
  if (polynomial_) {
    polynomial_->apply(first_);
    constraints_.fill(first_);
  }
  laplacian_.apply({1.0 / 12, 0, -1}, first_, second_);
  solve_lines(second_);
  with_precision(next.single(), [&](auto real) {
    for_each_point(
        "overwave::add_difference", grid_.space, results_,
        AddDifference<decltype(real)>{extrapolated, second.data(), next.as(real).data()});
  });
}

}  // namespace overwave
