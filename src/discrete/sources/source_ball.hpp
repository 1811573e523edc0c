// The nodes over which a point source is spread when it is near an overlap or a wall.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "discrete/discretisation.hpp"
#include "overset/grid_finder.hpp"
#include "physics/excitation.hpp"

namespace overwave {

/// A node in one copy of a periodic domain. A ball may be wider than the period, and so hold a node
/// more than once.
struct Site {
  int grid;
  Index3 node;
  Index3 copy;  ///< how far it is moved, in each of the domain's periods

  Site with(const Index3& other) const { return {grid, other, copy}; }
};

Vec3 shift_of(const Discretisation& discrete, const Index3& copy);
Vec3 position_of(const Discretisation& discrete, const Site& site);

/// The copy of a node that is nearest to x.
Site nearest_site(const Discretisation& discrete, int grid, const Index3& node, const Vec3& x);

/// The advanced nodes of one grid in a ball.
struct BallPart {
  int grid;
  /// Each has a share, which falls smoothly from 1 near the source to 0 at the surface.
  std::vector<std::pair<Site, double>> sites;
};

struct SourceBall {
  Vec3 center;
  double cell;  ///< the largest of those that matter to the source
  double radius;
};

/// None if the source is so far from overlaps, and from walls that are no mirrors, that compact
/// weights have full order.
std::optional<SourceBall> ball_round(const Discretisation& discrete, const PointFinder& finder,
                                     const PointSource& source);

std::vector<BallPart> parts_of(const Discretisation& discrete, const PointFinder& finder,
                               const SourceBall& ball);

/// Whether a wall reflects the field on a grid exactly: a Dirichlet side of a box, or a Neumann
/// side of one in a uniform medium.
bool is_mirror(const DiscreteGrid& grid, int face);

}  // namespace overwave
