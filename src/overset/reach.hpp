// The nodes that stencils read, as sets. Results are not wrapped or clipped unless said.
#pragma once

#include "core/index_set.hpp"
#include "core/orders.hpp"
#include "geometry/component_grid.hpp"

namespace overwave {

/// Up to `radius` nodes along any one axis.
IndexSet star_reach(const ComponentGrid& grid, const IndexSet& set, int radius);

/// Up to `radius` nodes along all axes at once.
IndexSet cube_reach(const ComponentGrid& grid, const IndexSet& set, int radius);

/// What the second-order Laplacian reads when applied `times` times.
IndexSet laplacian_reach(const ComponentGrid& grid, const IndexSet& set, int times);

/// What the closures of a self-adjoint grid read from the nodes that lie in them.
IndexSet closure_reach(const ComponentGrid& grid, const IndexSet& set);

/// What a step reads, upwinding included.
IndexSet step_reach(const ComponentGrid& grid, const IndexSet& set, int order);

/// Drops the nodes beyond walls.
IndexSet between_walls(const ComponentGrid& grid, const IndexSet& set);

/// Brings periodic indices into range, and drops the nodes beyond the other sides.
IndexSet within_grid(const ComponentGrid& grid, const IndexSet& set);

/// The lowest corners of the blocks of `width` nodes an axis that lie wholly in the set.
IndexSet block_corners(const ComponentGrid& grid, const IndexSet& set, int width);

}  // namespace overwave
