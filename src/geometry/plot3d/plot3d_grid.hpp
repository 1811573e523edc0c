#pragma once

#include <vector>

#include "geometry/build_grids.hpp"

namespace overwave {

/// A grid for the chosen block of a Plot3D file, or for each of its blocks.
std::vector<ComponentGrid> build_plot3d_grids(const GridSpec& spec, const Plot3dSpec& plot3d,
                                              const Domain& domain, Geometry& report);

/// How many nodes those blocks have in the file.
double count_plot3d_nodes(const GridSpec& spec, const Plot3dSpec& plot3d);

}  // namespace overwave
