#pragma once

#include <vector>

#include "overset/overset_grid.hpp"

namespace overwave {

/// A box of one component grid, owned by one rank.
struct Patch {
  int grid;
  IndexBox nodes;
  int rank;
};

/// Patches that tile every grid's nodes exactly. Every rank holds the same one.
struct Partition {
  std::vector<Patch> patches;
  std::vector<std::vector<int>> of_grid;  ///< indices into `patches`

  /// The patch that owns a node, which must be in range.
  int owner(int grid, const Index3& node) const;
};

/// `point_cost` is each grid's cost for one discretisation point. The grids of each group in
/// `kept_together` stay whole and on one rank.
Partition partition_grids(const OversetGrid& overset, const std::vector<double>& point_cost,
                          const std::vector<std::vector<int>>& kept_together, int ranks);

}  // namespace overwave
