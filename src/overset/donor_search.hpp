#pragma once

#include <vector>

#include "overset/grid_finder.hpp"
#include "overset/overset_grid.hpp"

namespace overwave {

/// An interpolation point with no donor.
struct Orphan {
  int grid;
  Index3 node;
};

struct DonorSearch {
  std::vector<GridMask> masks;  ///< complete only if there is no orphan
  std::vector<Orphan> orphans;
};

/// Gives each node its role, with the least overlap: a node stays a discretisation point only if
/// no higher grid can interpolate it, or if it is a donor. `cut` holds the nodes that walls take.
DonorSearch search_donors(const std::vector<ComponentGrid>& grids, const std::vector<IndexSet>& cut,
                          const GridFinder& finder, int order);

}  // namespace overwave
