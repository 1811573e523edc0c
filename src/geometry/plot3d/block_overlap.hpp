#pragma once

#include <vector>

#include "geometry/component_grid.hpp"

namespace overwave {

/// Refuses Plot3D blocks that meet face to face at a wall, and a case of nothing but blocks unless
/// overlaps join them all. Walls would otherwise split a multi-block grid into separate rooms.
void check_blocks_overlap(const std::vector<ComponentGrid>& grids, const Domain& domain);

}  // namespace overwave
