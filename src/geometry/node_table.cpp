#include "geometry/node_table.hpp"

namespace overwave {

IndexBox cells_between(IndexBox nodes, int dimension) {
  for (int axis = 0; axis < dimension; ++axis) --nodes.hi[axis];
  return nodes;
}

int cell_handedness(const NodeTable& table, const Index3& cell) {
  constexpr double least_sine = 1e-6;
  const int corners = 1 << table.dimension;
  std::array<Vec3, 8> at;
  for (int c = 0; c < corners; ++c) at[c] = table[shifted(cell, {c & 1, (c >> 1) & 1, c >> 2})];
  int sum = 0;
  for (int c = 0; c < corners; ++c) {
    Frame edges{Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}};
    double least_square = least_sine * least_sine;
    for (int axis = 0; axis < table.dimension; ++axis) {
      edges[axis] = at[c | (1 << axis)] - at[c & ~(1 << axis)];
      least_square *= dot(edges[axis], edges[axis]);
    }
    const double volume = determinant(edges);
    if (volume * volume > least_square) sum += volume > 0 ? 1 : -1;
  }
  return sum / corners;
}

}  // namespace overwave
