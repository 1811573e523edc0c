#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/index_box.hpp"
#include "geometry/grid_spec.hpp"
#include "geometry/mapping.hpp"

namespace overwave {

/// One end of a non-periodic axis: a wall, or a side that overlaps other grids.
struct Side {
  std::string name;
  std::optional<WallTag> wall;
  int room = 0;   ///< lines that may still be added beyond an overlapping side
  int added = 0;  ///< lines added so far, interpolation layers included
};

struct AbsorbingLayer;  // geometry/absorbing_layer.hpp

/// The geometry of one structured grid of the overset system.
struct ComponentGrid {
  std::string name;    ///< unique in the case
  std::string origin;  ///< "hole.toml:14"
  int family = 0;      ///< index of its [[grid]] table; copies and a sphere's patches share one
  int dimension = 2;
  std::shared_ptr<const Mapping> mapping;  ///< shared by copies
  Vec3 offset;                             ///< of this copy from the mapping
  /// Along a periodic axis lo is 0 and hi is the period: the closing line is not repeated.
  IndexBox nodes;
  std::array<bool, 3> periodic{};
  std::array<std::array<Side, 2>, 3> sides;     ///< [axis][low, high]
  std::vector<Index3> blanked;                  ///< nodes that the grid's file marks as unused
  std::shared_ptr<const AbsorbingLayer> layer;  ///< null without an absorbing side
  /// The order of its self-adjoint operator, or zero if it has the paper's. That operator has no
  /// ghost points, and reads further into the grid from a wall.
  int self_adjoint_order = 0;

  bool self_adjoint() const { return self_adjoint_order > 0; }

  /// The lines at each wall whose stencils differ from those inside, and may read one another.
  int closure_lines() const { return self_adjoint_order == 4 ? 6 : self_adjoint_order; }

  /// The nodes that lie in none of those lines.
  IndexBox beyond_closures() const {
    IndexBox box = nodes;
    for (int axis = 0; axis < dimension; ++axis) {
      if (sides[axis][0].wall) box.lo[axis] += closure_lines();
      if (sides[axis][1].wall) box.hi[axis] -= closure_lines();
    }
    return box;
  }

  Vec3 position(const Vec3& index) const { return mapping->position(index) + offset; }
  Vec3 position(const Index3& node) const { return position(to_vec3(node)); }
  /// Whether its lines are straight, at right angles and evenly spaced, but for those of its
  /// layers.
  bool is_box() const;

  int cells(int axis) const { return nodes.extent(axis) - (periodic[axis] ? 0 : 1); }

  /// Null for an overlapping or periodic side, and past the dimension.
  const WallTag* wall(int axis, int side) const {
    const auto& wall = sides[axis][side].wall;
    return wall ? &*wall : nullptr;
  }

  /// The same node with its periodic indices brought into range.
  Index3 wrapped(Index3 node) const {
    for (int axis = 0; axis < dimension; ++axis) {
      const int period = nodes.hi[axis];
      if (periodic[axis] && (node[axis] < 0 || node[axis] >= period)) {
        node[axis] = (node[axis] % period + period) % period;
      }
    }
    return node;
  }
};

}  // namespace overwave
