#include "stepping/upwind_operator.hpp"

#include "kernels/upwind.hpp"
#include "stepping/dispatch.hpp"

namespace overwave {
namespace {

template <bool Again>
void correct(const DeviceGrid& grid, const RunsByKind& runs, const AnyField& change,
             const AnyField& corrected, const AnyField& next) {
  dispatch(grid.problem.overset, next, [&](auto dimension, auto order, auto real) {
    constexpr int d = dimension();
    constexpr int p = order();
    const auto c = grid.coefficients(real);
    const UpwindFields<decltype(real)> u{change.as(real), corrected.as(real), next.as(real)};
    correct_upwind<d, p, GridKind::box, Again>(Space(), runs.box, c, u);
    correct_upwind<d, p, GridKind::orthogonal, Again>(Space(), runs.orthogonal, c, u);
    if constexpr (d > 1) correct_upwind<d, p, GridKind::skewed, Again>(Space(), runs.skewed, c, u);
  });
}

}  // namespace

UpwindOperator::UpwindOperator(const DeviceGrid& grid, const Region& points)
    : grid_(grid), points_(grid.runs_by_kind(points)) {}

void UpwindOperator::subtract(const AnyField& change, const AnyField& next) const {
  correct<false>(grid_, points_, change, {}, next);
}

void UpwindOperator::subtract(const AnyField& change, const AnyField& corrected,
                              const AnyField& next) const {
  correct<true>(grid_, points_, change, corrected, next);
}

}  // namespace overwave
