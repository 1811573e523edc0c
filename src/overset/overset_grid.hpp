#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/index_set.hpp"
#include "core/orders.hpp"
#include "geometry/component_grid.hpp"
#include "overwave/error.hpp"

namespace overwave {

/// Where an interpolation point takes its value from: a block of `donor_width` nodes an axis.
struct Donor {
  Index3 node;    ///< the interpolation point, in its own grid
  int grid;       ///< the donor grid
  Index3 corner;  ///< the block's lowest node; the block may cross a periodic seam
  Vec3 index;     ///< the point's fractional index in the donor grid, from the corner
};

/// The roles of one component grid's nodes. Nodes in neither set are unused.
struct GridMask {
  IndexSet discretisation;  ///< walls too
  IndexSet fringe;          ///< interpolation points
  /// The discretisation points that no higher grid overlaps: integrals count space once.
  IndexSet exclusive;
  std::vector<Donor> donors;  ///< one for each fringe node, in storage order
  /// The discretisation points that the operator round a body steps. None is `exclusive`.
  IndexSet cut{};
  /// The nodes of that operator's further unknowns, which are not the field there.
  std::vector<Index3> extras{};

  /// Null unless the node is in the fringe.
  const Donor* donor(const Index3& node) const;
};

/// The order in space that a grid is stepped at, if boxes have `order`.
inline int order_on(const ComponentGrid& grid, int order) {
  return grid.is_box() ? order : accuracy_of(order).curved;
}

struct Bodies;  // geometry/bodies/body.hpp

/// The assembled system. Every rank holds the same one, and it is surface-sized.
struct OversetGrid {
  int dimension = 2;
  int order = 4;                     ///< of the boxes
  std::vector<ComponentGrid> grids;  ///< widened; `nodes` includes the interpolation layers
  std::vector<GridMask> masks;
  /// Translations under which a periodic box repeats the whole domain.
  std::vector<Vec3> periods;
  std::shared_ptr<const Bodies> bodies{};  ///< those cut out of the boxes; null if there are none
  std::shared_ptr<const Bodies> inclusions{};  ///< likewise, those that waves enter

  int order_on(int grid) const { return overwave::order_on(grids[grid], order); }
  int donor_width() const { return accuracy_of(order).curved + 1; }
};

/// For each grid, the lowest grid that it is joined to by interpolation, directly or through
/// others. Only interpolation between two grids that `counts` marks joins them.
std::vector<int> connected_grids(const OversetGrid& overset, const std::vector<bool>& counts);

/// Cuts holes, widens overlapping sides and finds donors. Throws InputError, which is a
/// SpacingError where smaller cells may help.
OversetGrid assemble_overset(std::vector<ComponentGrid> grids, int order);

}  // namespace overwave
