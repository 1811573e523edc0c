#include "geometry/node_table.hpp"

#include <algorithm>

namespace overwave {
namespace {

constexpr int full_degree = 5;
constexpr int least_degree = 3;

/// One line of ghost nodes (a plane in 3D). A whole layer uses one formula, or it would be rough.
struct Layer {
  int axis, outward;
  IndexBox nodes;   ///< with the corners that earlier axes have made
  IndexBox proper;  ///< without them; only these decide on the formula
  int handedness;
};

/// The differences of order 0, 1, ... of the nodes that lead up to `ghost`. The first d + 1 of them
/// sum to the extrapolation of degree d.
std::array<Vec3, full_degree + 1> backward_differences(const NodeTable& table, const Layer& layer,
                                                       const Index3& ghost) {
  std::array<Vec3, full_degree + 1> d;
  for (int m = 0; m <= full_degree; ++m) {
    d[m] = table[shifted(ghost, layer.axis, -layer.outward * (m + 1))];
  }
  for (int order = 1; order <= full_degree; ++order) {
    for (int m = full_degree; m >= order; --m) d[m] = d[m - 1] - d[m];
  }
  return d;
}

bool unfolded(const NodeTable& table, const Layer& layer) {
  IndexBox slab = layer.proper;
  (layer.outward > 0 ? slab.lo : slab.hi)[layer.axis] -= layer.outward;
  bool sound = true;
  for_each_node(cells_between(slab, table.dimension), [&](const Index3& cell) {
    sound = sound && cell_handedness(table, cell) == layer.handedness;
  });
  return sound;
}

/// False if the series has not settled by its last term, or changes the step too much.
bool extrapolate_polynomially(NodeTable& table, const Layer& layer, int degree) {
  bool settled = true;
  for_each_node(layer.nodes, [&](const Index3& ghost) {
    const auto d = backward_differences(table, layer, ghost);
    Vec3 change;
    for (int order = degree; order >= 2; --order) change = change + d[order];
    table[ghost] = d[0] + (d[1] + change);
    if (!layer.proper.contains(ghost)) return;
    settled = settled && norm(d[degree]) <= 0.1 * norm(d[1]) && norm(change) <= 0.6 * norm(d[1]);
  });
  return settled && unfolded(table, layer);
}

/// Continues each line straight on, its cells changing by their last ratio, times `shrink`.
bool extrapolate_geometrically(NodeTable& table, const Layer& layer, double shrink) {
  for_each_node(layer.nodes, [&](const Index3& ghost) {
    const auto d = backward_differences(table, layer, ghost);
    const double ratio = norm(d[1]) / norm(d[1] - d[2]);
    table[ghost] = d[0] + shrink * (ratio > 0.5 ? std::min(ratio, 1.5) : 0.5) * d[1];
  });
  return unfolded(table, layer);
}

/// Returns the degree used, at most `degree`.
int extrapolate(NodeTable& table, const Layer& layer, int degree) {
  for (; degree >= least_degree; --degree) {
    if (extrapolate_polynomially(table, layer, degree)) return degree;
  }
  // Lines that converge cross sooner or later; a short enough step stops before they do.
  double shrink = 1;
  while (!extrapolate_geometrically(table, layer, shrink) && shrink > 1e-3) shrink /= 2;
  return 1;
}

IndexBox line_of(IndexBox box, int axis, int index) {
  box.lo[axis] = index;
  box.hi[axis] = index + 1;
  return box;
}

}  // namespace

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

ExtendedTable with_ghost_lines(const NodeTable& grid, int layers) {
  ExtendedTable extended;
  NodeTable& table = extended.table;
  table = {grid.dimension, grid.nodes.grown(grid.dimension, layers), {}, {}};
  table.points.resize(table.nodes.size());
  for_each_node(grid.nodes, [&](const Index3& node) { table[node] = grid[node]; });
  const int handedness = cell_handedness(grid, grid.nodes.lo);

  IndexBox filled = grid.nodes;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    for (int end = 0; end < 2; ++end) {
      const int outward = 2 * end - 1;
      int reached = full_degree;
      for (int depth = 1; depth <= layers; ++depth) {
        const int index = grid.nodes.end(axis, end) + outward * depth;
        const Layer layer{axis, outward, line_of(filled, axis, index),
                          line_of(grid.nodes, axis, index), handedness};
        if (grid.periodic[axis]) {
          for_each_node(layer.nodes, [&](const Index3& ghost) {
            table[ghost] = table[shifted(ghost, axis, -outward * grid.nodes.extent(axis))];
          });
        } else {
          reached = extrapolate(table, layer, reached);
        }
        if (depth <= 2) extended.smooth[axis][end] = reached == full_degree;
      }
    }
    filled.lo[axis] -= layers;
    filled.hi[axis] += layers;
  }
  return extended;
}

}  // namespace overwave
