#pragma once

#include <string>
#include <vector>

#include "geometry/component_grid.hpp"

namespace overwave {

struct Geometry {
  std::vector<ComponentGrid> grids;  ///< in rising priority, all of one dimension
  std::vector<std::string> notes;    ///< for the report, such as how far rounding moved a wall
  std::vector<std::string> warnings;
};

/// Roughly how many nodes a case has, found without building anything of that size.
struct NodeEstimate {
  double uniform = 0;
  double curvilinear = 0;
  double repeating = 0;  ///< of the curvilinear ones: those on rings, whose cells repeat
  double matched = 0;  ///< the nodes in matched layers, once for each axis that is stretched there
};
NodeEstimate estimate_nodes(const Domain& domain, int order);

/// Builds every grid at its stated extent, copies included, for differences of this order.
/// Throws InputError.
Geometry build_grids(const Domain& domain, int order);

}  // namespace overwave
