#pragma once

#include <optional>
#include <vector>

#include "overset/grid_finder.hpp"
#include "overset/overset_grid.hpp"

namespace overwave {

/// Finds points of space in the assembled grids, which must outlive it.
class PointFinder {
 public:
  explicit PointFinder(const OversetGrid& overset);

  /// The grids whose node range holds x, whatever their masks say.
  std::vector<Location> locations(const Vec3& x) const;

  /// The block of order + 1 nodes an axis that interpolates best at x. It is of discretisation
  /// points if there is one, else of these and interpolation points. None outside the domain.
  std::optional<Donor> block_at(const Vec3& x) const;

  /// The grids that may come within `radius` of x or of its periodic images.
  std::vector<int> grids_near(const Vec3& x, double radius) const;

  /// Those nodes of a grid's set that do.
  IndexSet nodes_near(int grid, const IndexSet& set, const Vec3& x, double radius) const;

  /// The shortest vector from x to y or to a periodic image of y.
  Vec3 separation(const Vec3& x, const Vec3& y) const;

 private:
  const OversetGrid& overset_;
  GridFinder finder_;
  std::vector<Vec3> shifts_;
};

/// The longest edge of the cell at a fractional index.
double cell_size(const ComponentGrid& grid, const Vec3& index);

}  // namespace overwave
