// From a table of nodes to a component grid.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "geometry/build_grids.hpp"
#include "geometry/plot3d/block.hpp"

namespace overwave {

/// Checks the cells, splits short axes and closes periodic ones. Throws InputError.
void prepare_block(Block& block, const std::optional<std::array<bool, 3>>& periodic,
                   Geometry& report);

/// Of a prepared block. Adds the names of its sides to `side_names`. Throws InputError.
ComponentGrid grid_of_block(Block block, std::vector<std::string>& side_names, Geometry& report);

}  // namespace overwave
