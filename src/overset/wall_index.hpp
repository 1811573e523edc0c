#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "geometry/component_grid.hpp"

namespace overwave {

/// One side of one grid.
struct Face {
  int grid, axis, side;
};

/// Finds the walls that lie near a point, and on which side of them it is. It holds the walls at
/// their stated extent, since lines added later may continue a wall past where it really ends.
/// Safe to query from many threads at once.
class WallIndex {
 public:
  WallIndex(std::vector<ComponentGrid> stated, const std::vector<Vec3>& periods);
  ~WallIndex();

  const std::vector<ComponentGrid>& grids() const { return grids_; }
  const std::vector<Face>& faces() const { return faces_; }

  /// Whether a wall of a grid other than `grid` may come within `radius` of x.
  bool near_other_wall(int grid, const Vec3& x, double radius) const;

  /// The wall of another grid that puts a point of `grid` outside the domain, if any: the nearest
  /// one, when the point is behind it.
  std::optional<Face> hidden_by(int grid, const Vec3& x) const;

 private:
  struct Wall;
  struct Foot;
  std::optional<Foot> nearest_if_behind(const Vec3& x, int grid, bool own) const;

  std::vector<ComponentGrid> grids_;
  std::vector<Face> faces_;
  std::vector<std::unique_ptr<Wall>> walls_;
  std::vector<Vec3> shifts_;
};

}  // namespace overwave
