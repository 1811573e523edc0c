// Which nodes the walls of other grids take away.
#pragma once

#include <cmath>
#include <vector>

#include "core/index_set.hpp"
#include "overset/grid_finder.hpp"
#include "overset/wall_index.hpp"

namespace overwave {

/// Throws InputError if a wall lies behind the wall of an earlier grid: a body that is outside
/// the domain, or that crosses its boundary or another body.
void refuse_hidden_walls(const WallIndex& walls);

/// The nodes of `grid`, number `number`, that are behind a wall of another grid.
IndexSet nodes_behind_walls(const ComponentGrid& grid, int number, const WallIndex& walls);

/// For each grid, the nodes nearest to a wall that passes through it. Cutting these keeps
/// stencils from reaching across a body that is thinner than a cell.
std::vector<IndexSet> nodes_crossed_by_walls(const std::vector<ComponentGrid>& grids,
                                             const WallIndex& walls, const GridFinder& finder);

/// The bias sends a point midway between two lines the same way, whatever its rounding error.
inline int nearest_line(double index) { return static_cast<int>(std::floor(index + 0.5 + 1e-6)); }

/// The node nearest to a fractional index, in range.
Index3 nearest_node(const ComponentGrid& grid, const Vec3& index);

}  // namespace overwave
