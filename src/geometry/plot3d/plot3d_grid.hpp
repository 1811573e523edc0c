// From a table of nodes to a component grid.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "geometry/plot3d/block.hpp"

namespace overwave {

/// Checks the cells, splits short axes and closes periodic ones. Throws InputError.
void prepare_block(NodeBlock& block, const std::optional<std::array<bool, 3>>& periodic,
                   Geometry& report);

/// Of a prepared block. Adds the names of its sides to `side_names`. Throws InputError.
ComponentGrid grid_of_block(NodeBlock block, std::vector<std::string>& side_names,
                            Geometry& report);

/// A grid for the chosen block of a Plot3D file, or for each of its blocks.
std::vector<ComponentGrid> build_plot3d_grids(const GridSpec& spec, const Plot3dSpec& plot3d,
                                              const Domain& domain, Geometry& report);

/// How many nodes those blocks have in the file.
double count_plot3d_nodes(const GridSpec& spec, const Plot3dSpec& plot3d);

/// Refuses Plot3D blocks that meet face to face at a wall, and a case of nothing but blocks unless
/// overlaps join them all. Walls would otherwise split a multi-block grid into separate rooms.
void check_blocks_overlap(const std::vector<ComponentGrid>& grids, const Domain& domain);

}  // namespace overwave
