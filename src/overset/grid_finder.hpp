#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "overset/bounds.hpp"
#include "overset/overset_grid.hpp"

namespace overwave {

/// How far past a wall, in cells, a point still counts as on it.
inline constexpr double wall_tolerance = 0.05;

/// Whether a grid runs on through a period of the domain, so that its periodic images are itself.
bool spans_period(const ComponentGrid& grid);

/// A point of space in the fractional indices of one grid.
struct Location {
  int grid;
  Vec3 index;  ///< within [0, period) along a periodic axis
};

/// A spatial index of component grids and their periodic images. The grids must outlive it.
/// Safe to query from many threads at once.
class GridFinder {
 public:
  GridFinder(const std::vector<ComponentGrid>& grids, const std::vector<Vec3>& periods);
  ~GridFinder();

  /// Replaces `found` with the grids whose node range holds x, whatever their masks say, highest
  /// priority first. Grids below `lowest`, and `skip`, are not tried. A grid that overlaps its own
  /// periodic images is found once for each that holds x, and the images of `skip` are tried.
  void locate(const Vec3& x, std::vector<Location>& found, int lowest = 0, int skip = -1) const;

  /// Whether the domain has periodic images.
  bool periodic() const;

  /// The grids that may reach into a region, each once, in rising order.
  std::vector<int> near(const Bounds& region) const;

 private:
  struct Tree;
  const std::vector<ComponentGrid>& grids_;
  std::unique_ptr<Tree> tree_;
};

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
