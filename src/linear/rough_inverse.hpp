// Rough inverses of a diffusion-like matrix, to build preconditioners from. Each is a fixed linear
// map that runs on the device, and is symmetric if the matrix is.
#pragma once

#include <functional>

#include "kernels/kokkos.hpp"
#include "linear/shared_rows.hpp"

namespace overwave {

/// result = A x, on this rank's part of the vectors. Collective.
using LinearMap = std::function<void(ConstField x, Field result)>;

// The maps below let the result be x. Making one is collective.

/// A Chebyshev polynomial, whose degree grows with the root of the condition number.
LinearMap chebyshev_inverse(SharedRows matrix);

/// One V-cycle of algebraic multigrid, with Chebyshev smoothing. Every level spans the ranks.
LinearMap multigrid_inverse(SharedRows matrix);

/// ILU(0) of blocks of consecutive rows, which are solved side by side.
LinearMap incomplete_inverse(const SharedRows& matrix);

}  // namespace overwave
