#pragma once

#include "discrete/subdomain.hpp"
#include "linear/shared_rows.hpp"
#include "time/krylov_unknowns.hpp"

namespace overwave {

/// The implicit matrix is near a power of B = I - sigma (c dt)^2 L2, at any CFL number: its square
/// with sigma^2 = alpha4, or B itself with sigma = alpha2 where there is no fourth-order term.
inline bool squares_factor(const StepPlan& plan) {
  return plan.scheme.implicit_step.left.square > 0;
}

/// This rank's rows of B on the Krylov unknowns, each times its point's volume. Collective.
SharedRows second_order_factor(const Subdomain& local, const KrylovUnknowns& unknowns,
                               const std::vector<double>& volumes, const Communicator& world);

}  // namespace overwave
