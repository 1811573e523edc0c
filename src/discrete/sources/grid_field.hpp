// The singular terms of a source at the nodes of the grids.
#pragma once

#include <map>
#include <memory>
#include <unordered_map>
#include <utility>

#include "discrete/operator_rows.hpp"
#include "discrete/sources/singular_field.hpp"

namespace overwave {

/// Advanced nodes take the terms themselves. The others are filled as the constraints would fill
/// them, if the data of each wall were what the terms give in its condition.
class GridField {
 public:
  GridField(const Discretisation& discrete, const SingularField& field);
  ~GridField();

  /// The node's periodic indices need not be in range.
  Terms at(const Site& site);

  /// Applies a stencil of the site's grid.
  Terms apply(const Site& site, const Stencil& stencil);

  /// Changes an advanced node. Once all changes are made, call `refill`.
  void subtract(const Site& site, const Terms& change);
  void refill() { filled_.clear(); }

 private:
  class Walls;
  using Copy = std::pair<int, Index3>;  ///< of a grid
  using Values = std::map<Copy, std::unordered_map<Index3, Terms, NodeHash>>;

  /// The copy of a node that is nearest to a site.
  Site beside(const Site& site, int grid, const Index3& node) const;
  Walls& walls(const Site& site);
  Terms interpolated(const Site& site);
  Terms ghost(const Site& site);

  const Discretisation& discrete_;
  const SingularField& field_;
  std::map<Copy, std::unique_ptr<Walls>> walls_;
  Values own_, filled_;
};

}  // namespace overwave
