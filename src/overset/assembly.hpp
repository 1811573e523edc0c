// The two halves of overset assembly: which nodes the walls cut, and which donors serve the rest.
#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <vector>

#include "overset/grid_finder.hpp"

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

/// Throws InputError if a wall lies behind the wall of an earlier grid: a body that is outside
/// the domain, or that crosses its boundary or another body.
void refuse_hidden_walls(const WallIndex& walls);

/// The nodes of `grid`, number `number`, that are behind a wall of another grid.
IndexSet nodes_behind_walls(const ComponentGrid& grid, int number, const WallIndex& walls);

/// For each grid, the nodes nearest to a wall that passes through it. Cutting these keeps
/// stencils from reaching across a body that is thinner than a cell.
std::vector<IndexSet> nodes_crossed_by_walls(const std::vector<ComponentGrid>& grids,
                                             const WallIndex& walls, const GridFinder& finder);

/// The bias sends a point midway between two lines the same way, whatever its rounding error.
inline int nearest_line(double index) { return static_cast<int>(std::floor(index + 0.5 + 1e-6)); }

/// The node nearest to a fractional index, in range.
Index3 nearest_node(const ComponentGrid& grid, const Vec3& index);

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
