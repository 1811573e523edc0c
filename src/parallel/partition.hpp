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

/// A box of a grid that is either one patch, or cut in two.
struct Bisection {
  int patch = -1;
  int axis = 0, cut = 0;  ///< nodes from this index on are in the high part
  int high = 0;           ///< the place of that part in the list; the low part comes next
};

/// Patches that tile every grid's nodes exactly. Every rank holds the same one.
struct Partition {
  std::vector<Patch> patches;
  std::vector<std::vector<int>> of_grid;      ///< indices into `patches`
  std::vector<std::vector<Bisection>> trees;  ///< by grid, for `owner`

  /// The patch that owns a node, which must be in range.
  int owner(int grid, const Index3& node) const;
};

/// The modelled time of a step at one point of a grid.
struct PointCost {
  double discretisation = 1;
  double fringe = 1;
  double layer = 0;  ///< on top of `discretisation`, in an absorbing layer
};

/// Hands out small grids whole and cuts large ones, so that the ranks' costs are equal. The grids
/// of each group in `kept_together` stay whole and on one rank.
Partition partition_grids(const OversetGrid& overset, const std::vector<PointCost>& costs,
                          const std::vector<std::vector<int>>& kept_together, int ranks);

/// The modelled time of a step on one patch.
double patch_cost(const OversetGrid& overset, const std::vector<PointCost>& costs,
                  const Patch& patch);

}  // namespace overwave
