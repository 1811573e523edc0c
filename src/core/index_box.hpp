#pragma once

#include <algorithm>
#include <array>
#include <cstdint>

#include "core/vec3.hpp"

namespace overwave {

/// A grid node. Axis 0 is contiguous in memory; axes past the dimension are zero.
using Index3 = std::array<int, 3>;

inline Index3 shifted(Index3 index, int axis, int by) {
  index[axis] += by;
  return index;
}
inline Index3 shifted(const Index3& index, const Index3& by) {
  return {index[0] + by[0], index[1] + by[1], index[2] + by[2]};
}
inline Vec3 to_vec3(const Index3& i) { return {1.0 * i[0], 1.0 * i[1], 1.0 * i[2]}; }

struct NodeHash {
  std::size_t operator()(const Index3& node) const {
    return static_cast<std::size_t>(node[0] +
                                    1000003 * (node[1] + std::int64_t{1000003} * node[2]));
  }
};

/// The nodes lo <= index < hi.
struct IndexBox {
  Index3 lo{0, 0, 0};
  Index3 hi{1, 1, 1};

  int extent(int axis) const { return hi[axis] - lo[axis]; }
  bool empty() const { return extent(0) <= 0 || extent(1) <= 0 || extent(2) <= 0; }
  std::int64_t size() const {
    return empty() ? 0 : std::int64_t{extent(0)} * extent(1) * extent(2);
  }
  bool contains(const Index3& i) const {
    return i[0] >= lo[0] && i[0] < hi[0] && i[1] >= lo[1] && i[1] < hi[1] && i[2] >= lo[2] &&
           i[2] < hi[2];
  }
  /// The first (side 0) or last (side 1) index along an axis.
  int end(int axis, int side) const { return side == 0 ? lo[axis] : hi[axis] - 1; }
  /// The place of a node when the box is stored with axis 0 fastest.
  std::int64_t offset(const Index3& i) const {
    return (std::int64_t{i[2] - lo[2]} * extent(1) + (i[1] - lo[1])) * extent(0) + (i[0] - lo[0]);
  }
  /// The outermost layer of nodes on one side.
  IndexBox face(int axis, int side) const {
    IndexBox layer = *this;
    layer.lo[axis] = end(axis, side);
    layer.hi[axis] = layer.lo[axis] + 1;
    return layer;
  }
  IndexBox grown(int dimension, int layers) const {
    IndexBox box = *this;
    for (int axis = 0; axis < dimension; ++axis) {
      box.lo[axis] -= layers;
      box.hi[axis] += layers;
    }
    return box;
  }
};

inline IndexBox intersection(const IndexBox& a, const IndexBox& b) {
  IndexBox box;
  for (int axis = 0; axis < 3; ++axis) {
    box.lo[axis] = std::max(a.lo[axis], b.lo[axis]);
    box.hi[axis] = std::min(a.hi[axis], b.hi[axis]);
  }
  return box;
}

/// Visits the nodes in storage order.
template <class Visit>
void for_each_node(const IndexBox& box, Visit&& visit) {
  for (int k = box.lo[2]; k < box.hi[2]; ++k) {
    for (int j = box.lo[1]; j < box.hi[1]; ++j) {
      for (int i = box.lo[0]; i < box.hi[0]; ++i) visit(Index3{i, j, k});
    }
  }
}

}  // namespace overwave
