#include "geometry/plot3d/block.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "geometry/grid_draft.hpp"

namespace overwave {
namespace {

void check_edges(const NodeBlock& block, int axis) {
  constexpr double round_off = 16 * std::numeric_limits<double>::epsilon();
  const NodeTable& table = block.table;
  IndexBox starts = table.nodes;
  --starts.hi[axis];
  std::int64_t count = 0;
  Index3 first{};
  for_each_node(starts, [&](const Index3& node) {
    if (norm(table[shifted(node, axis, 1)] - table[node]) > round_off * norm(table[node])) return;
    if (count++ == 0) first = node;
  });
  if (count == 0) return;
  throw block.error(
      fmt::format("{} cell edges along {} have zero length, the first from {} to {}", count,
                  block.letters[axis], block.index_name(first),
                  block.index_name(shifted(first, axis, 1))),
      "Remove the collapsed lines, and cover that place with another grid. If rounding merged "
      "them, write the file with more digits.");
}

/// Indices that differ by whole periods are one place.
double lines_apart(const NodeTable& table, const Vec3& a, const Vec3& b) {
  double lines = 0;
  for (int axis = 0; axis < table.dimension; ++axis) {
    const double apart = a[axis] - b[axis];
    lines = std::max(
        lines,
        std::abs(table.periodic[axis] ? std::remainder(apart, table.nodes.hi[axis]) : apart));
  }
  return lines;
}

/// A side's nodes without its rim: two sides may meet there, as at a sharp trailing edge.
IndexBox inside_of_side(const NodeTable& table, int axis, int end) {
  IndexBox side = table.nodes.face(axis, end);
  for (int along = 0; along < table.dimension; ++along) {
    if (along == axis || table.periodic[along]) continue;
    ++side.lo[along];
    --side.hi[along];
  }
  return side;
}

}  // namespace

std::string NodeBlock::side_name(int axis, int end) const {
  return letters[axis] + std::string(end == 0 ? "min" : "max");
}

std::string NodeBlock::index_name(const Vec3& index) const {
  std::vector<long> values(table.dimension);
  for (int axis = 0; axis < table.dimension; ++axis) {
    values[axis] = std::lround(index[axis] / parts[axis]) + 1;
  }
  return fmt::format("({}) = ({})", fmt::join(letters, ", "), fmt::join(values, ", "));
}

InputError NodeBlock::error(const std::string& cause, const std::string& remedy) const {
  return grid_error(spec, fmt::format("{}: {}", title, cause), remedy);
}

void check_cells(const NodeBlock& block) {
  const NodeTable& table = block.table;
  for (int axis = 0; axis < table.dimension; ++axis) {
    if (table.nodes.extent(axis) < 2) {
      throw block.error(fmt::format("it has only one line along {}", block.letters[axis]),
                        fmt::format("A {}D grid needs cells along every axis.", table.dimension));
    }
    check_edges(block, axis);
  }
  // Cells are counted by handedness, and the majority is right.
  std::array<std::int64_t, 3> count{};
  std::array<Index3, 3> first{};
  for_each_node(cells_between(table.nodes, table.dimension), [&](const Index3& cell) {
    const int kind = cell_handedness(table, cell) + 1;
    if (count[kind]++ == 0) first[kind] = cell;
  });
  const int reversed = count[0] < count[2] ? 0 : 2;
  if (count[1] + count[reversed] == 0) return;
  throw block.error(
      fmt::format("{} cells are folded or flat, such as the one at {}", count[1] + count[reversed],
                  block.index_name(first[count[1] > 0 ? 1 : reversed])),
      "Grid lines must not cross, and every cell must be convex. Smooth the grid there.");
}

void check_no_cut(const NodeBlock& block, const Mapping& mapping) {
  const NodeTable& table = block.table;
  for (int axis = 0; axis < table.dimension; ++axis) {
    for (int end = 0; end < 2 && !table.periodic[axis]; ++end) {
      for_each_node(inside_of_side(table, axis, end), [&](const Index3& node) {
        Vec3 outside = to_vec3(node);
        outside[axis] += end == 0 ? -1e-3 : 1e-3;
        const std::optional<Vec3> found = mapping.locate(mapping.position(outside));
        if (!found || lines_apart(table, *found, outside) < 1.5) return;
        throw block.error(
            fmt::format("its side {} touches the block itself, as along a C-grid's wake cut: {} "
                        "lies on {}",
                        block.side_name(axis, end), block.index_name(node),
                        block.index_name(*found)),
            "Cuts are not supported. Use a periodic O-grid, or a `curve` grid round the outline.");
      });
    }
  }
}

void check_metrics(const NodeBlock& block, const Mapping& mapping) {
  const int handedness = cell_handedness(block.table, {});
  for_each_node(block.table.nodes, [&](const Index3& node) {
    if (handedness * determinant(mapping.tangents(to_vec3(node))) > 0) return;
    throw block.error(fmt::format("its cells change too abruptly at {}", block.index_name(node)),
                      "Smooth the grid there, so that neighbouring cells are of like size.");
  });
}

}  // namespace overwave
