#pragma once

#include "kernels/coefficients.hpp"
#include "kernels/differences.hpp"
#include "kernels/loops.hpp"

namespace overwave {

/// One upwind correction: takes D W from `next`, where W = `change`. With `Again`, it also leaves
/// W - D W in `corrected`, for the correction that follows.
template <int Dim, int Order, bool Curved, bool Again, class Real, class Shape>
void correct_upwind(const Space& space, const BasicRuns<Shape>& runs, Coefficients<Real> c,
                    Input<Real> change, Values<Real> corrected, Values<Real> next) {
  for_each_point(
      "overwave::correct_upwind", space, runs,
      KOKKOS_LAMBDA(int at, const PatchInfo& patch) {
        constexpr CoefficientRows row{Dim};
        Real damping = 0;
        OVERWAVE_UNROLL
        for (int k = 0; k < Dim; ++k) {
          const Real weight =
              Curved ? c(row.damping(k), at + patch.shift) : patch.weights<Real>().damping[k];
          damping += weight * upwind_difference<Order>(change, at, patch.step(k));
        }
        next(at) -= damping;
        if (Again) corrected(at) = change(at) - damping;
      },
      Streams<Real>{next.data(), change.data(), Dim - 1, Order / 2 + 1});
}

}  // namespace overwave
