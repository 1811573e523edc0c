#pragma once

#include "kernels/advance.hpp"

namespace overwave {

template <class Real>
struct UpwindFields {
  Input<Real> change;  ///< W = U(n+1) - U(n-1)
  Values<Real> corrected, next;
};

/// One upwind correction: takes D W from `next`. With `Again`, it also leaves W - D W in
/// `corrected`, for the correction that follows.
template <int Dim, int Order, GridKind Kind, bool Again, class Real, class Shape>
void correct_upwind(const Space& space, const BasicRuns<Shape>& runs, Coefficients<Real> c,
                    const UpwindFields<Real>& u) {
  for_each_point(
      "overwave::correct_upwind", space, runs,
      KOKKOS_LAMBDA(int at, const PatchInfo& patch) {
        constexpr CoefficientRows row{Dim};
        constexpr bool box = Kind == GridKind::box;
        const int column = at + patch.shift;
        Real damping = box ? 0
                           : -c(row.viscosity(), column) *
                                 curved_laplacian<Dim, 2, Kind == GridKind::skewed>(c, u.change, at, patch);
        OVERWAVE_UNROLL
        for (int k = 0; k < Dim; ++k) {
          const Real weight = box ? patch.weights<Real>().damping[k] : c(row.damping(k), column);
          damping += weight * upwind_difference<Order>(u.change, at, patch.step(k));
        }
        u.next(at) -= damping;
        if (Again) u.corrected(at) = u.change(at) - damping;
      },
      Streams<Real>{u.next.data(), u.change.data(), Dim - 1, Order / 2 + 1});
}

}  // namespace overwave
