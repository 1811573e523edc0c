#pragma once

#include <vector>

#include "core/index_set.hpp"
#include "geometry/bodies/body.hpp"
#include "geometry/component_grid.hpp"
#include "overset/bounds_tree.hpp"

namespace overwave {

/// A triangle of a wall, wound so that its normal points out of the fluid.
struct WallFacet {
  Triangle corners;
  Vec3 normal;  ///< of unit length
  int body;
  int shell;  ///< counted over all bodies and their images
  WallTag wall;
};

/// The bodies as one box sees them, in its fractional indices. In 2D they are prisms through the
/// one layer of cells from z = 0 to 1. The fluid is what lies in no obstacle, and in some room if
/// there are any.
///
/// Every shell is swollen by about a millionth of a cell, and each by a different amount. Bodies
/// that touch then overlap, and no face lies in another or in a plane of the grid.
class Solid {
 public:
  /// Bodies repeat under the periods.
  Solid(const Bodies& bodies, const ComponentGrid& box, const std::vector<Vec3>& periods);

  int dimension() const { return dimension_; }
  int shells() const { return shells_; }
  const std::vector<WallFacet>& facets() const { return facets_; }

  /// The least size of a cell, over its size along each axis.
  const Vec3& fineness() const { return fineness_; }

  /// The numbers of those that may meet a region, rising.
  std::vector<int> facets_near(const Bounds& region) const;

  bool is_fluid(const Vec3& index) const;

  /// Among the nodes of a lattice that is `scale` times finer than the box.
  IndexSet fluid_nodes(const IndexBox& nodes, int scale) const;

 private:
  void add(const Body& body, int number, const ComponentGrid& box, const Vec3& shift);

  /// The places along the line through a point where the fluid begins and ends, in turn.
  std::vector<double> fluid_limits(const Vec3& through) const;

  int dimension_;
  int shells_ = 0;
  Vec3 fineness_;
  std::vector<bool> rooms_;  ///< by body
  bool has_rooms_ = false;
  std::vector<WallFacet> facets_;
  BoundsTree tree_;
};

}  // namespace overwave
