// A box's nodes as the cut operator sees them: its periodic sides repeat them, and its walls mirror
// them.
#pragma once

#include <cmath>

#include "discrete/discrete_grid.hpp"
#include "overset/reach.hpp"

namespace overwave {

struct FoldedNode {
  Index3 node;
  int sign;  ///< -1 across a Dirichlet wall
};

/// The node of the box whose value another has.
inline FoldedNode folded(const DiscreteGrid& box, const Index3& node) {
  FoldedNode image{box.wrapped(node), 1};
  for (int axis = 0; axis < box.dimension && !box.nodes.contains(image.node); ++axis) {
    int& i = image.node[axis];
    while (i < box.nodes.lo[axis] || i >= box.nodes.hi[axis]) {
      const int side = i < box.nodes.lo[axis] ? 0 : 1;
      const Boundary* wall = box.boundary(2 * axis + side);
      i = 2 * box.nodes.end(axis, side) - i;
      if (wall != nullptr && wall->b == 0) image.sign = -image.sign;
    }
  }
  return image;
}

/// The shortest way between two fractional indices.
inline Vec3 separation(const DiscreteGrid& box, const Vec3& from, const Vec3& to) {
  Vec3 way = to - from;
  for (int axis = 0; axis < box.dimension; ++axis) {
    if (box.periodic[axis]) way[axis] = std::remainder(way[axis], box.nodes.hi[axis]);
  }
  return way;
}

/// The cells between some of the box's nodes, each known by its lowest.
inline IndexBox cells_in(const DiscreteGrid& box, IndexBox nodes) {
  for (int axis = 0; axis < box.dimension; ++axis) nodes.hi[axis] -= box.periodic[axis] ? 0 : 1;
  return nodes;
}

/// The nodes from `from` to `to` beyond those of a set, along all axes at once.
inline IndexSet spread(const DiscreteGrid& box, IndexSet set, int from, int to) {
  for (int axis = 0; axis < box.dimension; ++axis) set = set.swept(axis, from, to);
  return within_grid(box, set);
}

/// The nodes of a block that is `width` wide, counted from the lowest node of the cell in its
/// middle.
inline IndexBox block_offsets(int dimension, int width) {
  IndexBox block;
  for (int axis = 0; axis < dimension; ++axis) {
    block.lo[axis] = 1 - width / 2;
    block.hi[axis] = 1 + width / 2;
  }
  return block;
}

/// The middle of the cell whose lowest node is the origin.
inline Vec3 cell_centre(int dimension) { return {0.5, 0.5, dimension == 3 ? 0.5 : 0}; }

}  // namespace overwave
