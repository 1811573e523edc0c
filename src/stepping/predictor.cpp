#include "stepping/predictor.hpp"

#include "kernels/advance.hpp"
#include "overset/reach.hpp"
#include "stepping/dispatch.hpp"

namespace overwave {
namespace {

template <int Dim, int Order, bool Keep, class Real>
void advance_kinds(const RunsByKind& runs, Coefficients<Real> c, Input<Real> laplacian,
                   const StepFields<Real>& u) {
  advance_box<Dim, Order, Keep>(Space(), runs.box, u);
  advance_curved<Dim, Order, false, Keep>(Space(), runs.orthogonal, c, laplacian, u);
  if constexpr (Dim > 1)
    advance_curved<Dim, Order, true, Keep>(Space(), runs.skewed, c, laplacian, u);
}

}  // namespace

Predictor::Predictor(const DeviceGrid& grid, const Region& points)
    : Predictor(grid, points, grid.nothing()) {}

Predictor::Predictor(const DeviceGrid& grid, const Region& points, const Region& keeping)
    : grid_(grid),
      medium_(grid, points, keeping),
      plain_(grid.runs_by_kind(points - medium_.points() - keeping)),
      keeping_(grid.runs_by_kind((points - medium_.points()) & keeping)) {
  if (grid.problem.overset.order == 4) {
    around_ = grid.runs_by_kind(grid.reach(points, laplacian_reach, 1));
  }
}

void Predictor::advance(const Fields& fields, int accuracy) const {
  medium_.advance(fields, accuracy);
  dispatch(KernelChoice{grid_.problem.overset.dimension, accuracy}, fields.current,
           [&](auto dimension, auto order, auto real) {
             using Real = decltype(real);
             constexpr int d = dimension();
             const Coefficients<Real> c = grid_.coefficients(real);
             const StepFields<Real> u{fields.current.as(real), fields.previous.as(real),
                                      fields.kept.as(real)};
             const Values<Real> laplacian = fields.scratch.as(real);
             if constexpr (order() == 4) {
               apply_laplacian<d, false>(Space(), around_.orthogonal, c, u.current, laplacian);
               if constexpr (d > 1)
                 apply_laplacian<d, true>(Space(), around_.skewed, c, u.current, laplacian);
             }
             advance_kinds<d, order(), false>(plain_, c, laplacian, u);
             advance_kinds<d, order(), true>(keeping_, c, laplacian, u);
           });
}

}  // namespace overwave
