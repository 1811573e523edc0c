// Classical algebraic multigrid's choice of coarse points, and its interpolation from them.
#pragma once

#include "linear/shared_rows.hpp"

namespace overwave {

/// The interpolation to the rows of a diffusion-like matrix from about half of them. It follows
/// the strong couplings, so stretched cells are coarsened across their thin direction only. Rows
/// whose diagonal outweighs the rest get no coarse value: smoothing alone serves them. Collective.
SharedRows coarse_interpolation(const SharedRows& matrix);

}  // namespace overwave
