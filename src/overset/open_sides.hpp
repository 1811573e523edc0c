// Absorbing layers are added once the grids are assembled. Until then an absorbing side is a wall
// like any other, so no body or donor gets into a layer.
#pragma once

#include <string>
#include <vector>

#include "geometry/absorbing_layer.hpp"
#include "overset/overset_grid.hpp"

namespace overwave {

/// Adds layers of so many cells beyond the sides of a box, as `add_layers` does, and marks their
/// nodes as used. Throws InputError if such a side is not clear of other grids.
void open_sides(ComponentGrid& grid, GridMask& mask, const LayerSizes& sizes, int order,
                std::vector<std::string>& notes);

/// The grids as the case states them, without layers.
OversetGrid stated_part(OversetGrid overset);

}  // namespace overwave
