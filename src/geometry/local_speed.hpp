#pragma once

#include "geometry/component_grid.hpp"

namespace overwave {

/// The square of the wave speed at a node, over that of the case's `wave_speed`. It is positive and
/// finite everywhere: ghosts and layers continue a speed that ends at the edge of the domain.
double squared_speed(const ComponentGrid& grid, const Index3& node);

/// The same for grids whose operators have the same weights, as copies have in a uniform medium.
inline const void* operator_identity(const ComponentGrid& grid) {
  if (grid.relative_speed) return &grid;
  return grid.mapping.get();
}

}  // namespace overwave
