// Rough inverses of a diffusion-like matrix, to build preconditioners from. Each is a fixed linear
// map that runs on the device, and is symmetric if the matrix is.
#pragma once

#include "linear/device/vectors.hpp"
#include "linear/shared_rows.hpp"

namespace overwave {

// The operators below let the result be x. Making one is collective.

/// A Chebyshev polynomial, whose degree grows with the root of the condition number.
LinearOperator chebyshev_inverse(const Space& space, SharedRows matrix);

/// One V-cycle of algebraic multigrid, with Chebyshev smoothing. Every level spans the ranks.
LinearOperator multigrid_inverse(const Space& space, SharedRows matrix);

/// ILU(0) of blocks of consecutive rows, which are solved side by side.
LinearOperator incomplete_inverse(const Space& space, const SharedRows& matrix);

}  // namespace overwave
