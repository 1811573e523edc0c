#pragma once

#include <memory>
#include <vector>

#include "geometry/component_grid.hpp"
#include "overset/bounds.hpp"

namespace overwave {

/// How far past a wall, in cells, a point still counts as on it.
inline constexpr double wall_tolerance = 0.05;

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
  /// priority first. Grids below `lowest`, and `skip`, are not tried.
  void locate(const Vec3& x, std::vector<Location>& found, int lowest = 0, int skip = -1) const;

  /// The grids that may reach into a region, each once, in rising order.
  std::vector<int> near(const Bounds& region) const;

 private:
  struct Tree;
  const std::vector<ComponentGrid>& grids_;
  std::unique_ptr<Tree> tree_;
};

}  // namespace overwave
