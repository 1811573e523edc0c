#pragma once

#include "kernels/coefficients.hpp"
#include "kernels/differences.hpp"
#include "kernels/loops.hpp"

namespace overwave {

/// One upwind correction: takes D W from `next`, where W = `change`. With `Again`, it also leaves
/// W - D W in `corrected`, for the correction that follows.
template <int Dim, int Order, bool Curved, bool Again, class Shape>
void correct_upwind(const Space& space, const BasicRuns<Shape>& runs, Coefficients c,
                    ConstField change, Field corrected, Field next) {
  for_each_point("overwave::correct_upwind", space, runs,
                 KOKKOS_LAMBDA(int at, const PatchInfo& patch) {
                   constexpr CoefficientRows row{Dim};
                   double damping = 0;
                   OVERWAVE_UNROLL
                   for (int k = 0; k < Dim; ++k) {
                     const double weight =
                         Curved ? c(row.damping(k), at + patch.shift) : patch.damping[k];
                     damping += weight * upwind_difference<Order>(change, at, patch.step(k));
                   }
                   next(at) -= damping;
                   if (Again) corrected(at) = change(at) - damping;
                 },
                 {next.data(), change.data(), Dim - 1, Order / 2 + 1});
}

}  // namespace overwave
