// The changes that turn a block as written into a table that a mapping can pass through.
#pragma once

#include <array>
#include <optional>

#include "geometry/build_grids.hpp"
#include "geometry/plot3d/block.hpp"

namespace overwave {

/// Makes a 3D block with one or two planes along an axis 2D. Leaves other blocks as they are.
void drop_thin_axis(Block& block, Geometry& report);

/// Splits the cells of any axis that has too few for the scheme.
void split_short_axes(Block& block, Geometry& report);

/// Makes periodic the axes that are `declared` so (by the file's i, j, k), or else those whose last
/// line repeats the first, and removes that line.
void close_periodic_axes(Block& block, const std::optional<std::array<bool, 3>>& declared,
                         Geometry& report);

}  // namespace overwave
