// The two halves of overset assembly: which nodes the walls cut, and which donors serve the rest.
#pragma once

#include <cmath>
#include <memory>
#include <optional>
#include <vector>

#include "overset/bounds_tree.hpp"
#include "overset/grid_finder.hpp"

namespace overwave {

/// One side of one grid.
struct Face {
  int grid, axis, side;
};

/// The nearest point of one wall to a point x.
struct WallFoot {
  Face face;
  bool image;  ///< it is on a periodic image of the wall
  Vec3 position;
  Vec3 normal;  ///< out of the domain
  double distance;
  double depth;  ///< of x behind the wall's tangent plane, in the wall's cells
  bool behind;
};

/// Finds the walls that lie near a point, and on which side of them it is. It holds the walls at
/// their stated extent, since lines added later may continue a wall past where it really ends.
/// The periodic images of a body count as other grids. Safe to query from many threads at once.
class WallIndex {
 public:
  WallIndex(std::vector<ComponentGrid> stated, const std::vector<Vec3>& periods);
  ~WallIndex();

  const std::vector<ComponentGrid>& grids() const { return grids_; }
  const std::vector<Face>& faces() const { return faces_; }

  /// Whether a wall of a grid other than `grid` may come within `radius` of x.
  bool near_other_wall(int grid, const Vec3& x, double radius) const;

  /// The feet of the walls within `radius` of x, the nearest first.
  std::vector<WallFoot> feet_near(const Vec3& x, double radius) const;

  /// The wall of another grid that puts a point of `grid` outside the domain, if any: the nearest
  /// one, when the point is behind it.
  std::optional<Face> hidden_by(int grid, const Vec3& x) const;

  /// Whether a point of `grid` is hidden, or lies in a body that stands on the nearest wall.
  bool outside(int grid, const Vec3& x) const;

 private:
  struct Wall;
  /// A wall, or one of its periodic images.
  struct Image {
    Wall* wall;
    Vec3 shift;
  };
  /// The nearest wall to a point. Of several that tie, it is one that the point is behind.
  struct Nearest;

  static bool is_other(const Image& image, int grid);
  template <class FootOn>
  Nearest nearest(const Vec3& x, const FootOn& foot_on) const;
  Nearest nearest_other(int grid, const Vec3& x) const;
  bool behind_own_wall(int grid, const Vec3& x) const;
  bool buried(const WallFoot& foot) const;
  void mark_walls_stood_on(const Wall& standing);

  std::vector<ComponentGrid> grids_;
  std::vector<Face> faces_;
  std::vector<std::unique_ptr<Wall>> walls_;
  std::vector<Image> images_;             ///< in the order of their grids
  std::vector<std::size_t> first_image_;  ///< of each grid, and one past the last
  BoundsTree tree_;                       ///< of the images
};

/// The nodes of `grid`, number `number`, that are behind a wall of another grid. Those in `known`
/// may be left out.
IndexSet nodes_behind_walls(const ComponentGrid& grid, int number, const WallIndex& walls,
                            const IndexBox& known);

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
