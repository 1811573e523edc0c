#pragma once

#include "linear/shared_rows.hpp"
#include "stepping/krylov_unknowns.hpp"
#include "stepping/regions.hpp"

namespace overwave {

/// The implicit matrix is near a power of B = I - sigma (c dt)^2 L2, at any CFL number: its square
/// with sigma^2 = alpha4, or B itself with sigma = alpha2 where there is no fourth-order term.
bool squares_factor(const SchemeSpec& scheme);

/// This rank's rows of B on the Krylov unknowns, each times its point's volume. Collective.
SharedRows second_order_factor(const Share& share, const KrylovUnknowns& unknowns,
                               const std::vector<double>& volumes, const Communicator& world);

}  // namespace overwave
