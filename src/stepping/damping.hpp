// Where upwinding acts, and how strongly.
#pragma once

#include "operators/stencil.hpp"
#include "stepping/regions.hpp"

namespace overwave {

/// Whether a grid's upwinding is part of its implicit matrix, and not a correction.
bool damped_in_matrix(const Problem& problem, int grid);

/// Where a grid is damped: all of a curved one, and a box near its overlaps.
IndexSet damped_nodes(const Problem& problem, int number);

/// This rank's advanced points among them.
Region damped_points(const Share& share);

/// The weight in D of each axis' upwind difference.
Vec3 damping_weights(const Problem& problem, int grid, const LaplacianCoefficients& at);

/// Those of a box's corrections. It is upwinded for its fastest waves, so that it needs no array.
Vec3 box_damping_weights(const Problem& problem, int number);

}  // namespace overwave
