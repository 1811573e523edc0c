// Where upwinding acts, and how strongly.
#pragma once

#include "operators/stencil.hpp"
#include "stepping/regions.hpp"

namespace overwave {

/// Whether a grid's upwinding is part of its implicit matrix, and not a correction.
bool damped_in_matrix(const Problem& problem, int grid);

/// The advanced points that are damped: all of a curved grid, and a box near its overlaps.
Region damped_points(const Share& share);

/// The weight in D of each axis' upwind difference.
Vec3 damping_weights(const Problem& problem, int grid, const LaplacianCoefficients& at);

}  // namespace overwave
