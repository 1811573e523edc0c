#include "geometry/plot3d/block.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/stretching.hpp"

namespace overwave {
namespace {

/// Replaces the block's points with `place(node)` on new nodes.
template <class Place>
void retabulate(NodeBlock& block, const Index3& lines, Place place) {
  const IndexBox nodes{{}, lines};
  std::vector<Vec3> points;
  points.reserve(nodes.size());
  for_each_node(nodes, [&](const Index3& node) { points.push_back(place(node)); });
  block.table.nodes = nodes;
  block.table.points = std::move(points);
}

void remove_repeats(std::vector<Index3>& nodes) {
  std::sort(nodes.begin(), nodes.end());
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
}

template <class Triple>
Triple without(const Triple& triple, int axis) {
  return {triple[axis == 0 ? 1 : 0], triple[axis == 2 ? 1 : 2], 0};
}

/// The coordinate that is constant on the first plane along `thin`, and alone changes to the next.
int normal_coordinate(const NodeBlock& block, int thin) {
  const NodeTable& table = block.table;
  Vec3 spread;
  Vec3 shift;
  for_each_node(table.nodes.face(thin, 0), [&](const Index3& node) {
    const Vec3 across = table[shifted(node, thin, table.nodes.end(thin, 1))] - table[node];
    for (int c = 0; c < 3; ++c) {
      spread[c] = std::max(spread[c], std::abs(table[node][c] - table.points[0][c]));
      shift[c] = std::max(shift[c], std::abs(across[c]));
    }
  });
  const int normal =
      static_cast<int>(std::min_element(spread.begin(), spread.end()) - spread.begin());
  if (std::max(spread[normal], norm(without(shift, normal))) > 1e-6 * norm(spread)) {
    throw block.error(
        fmt::format("it is thin along {}, but is not a flat grid repeated along x, y or z",
                    block.letters[thin]),
        "For a 2D case, write it in the plane z = 0.");
  }
  return normal;
}

/// The first node whose partner on the last line is not where the first line, moved back by
/// `cells_short` of its own cells, would put it.
std::optional<Index3> first_gap(const NodeTable& table, int axis, double cells_short,
                                double tolerance) {
  std::optional<Index3> gap;
  for_each_node(table.nodes.face(axis, 0), [&](const Index3& node) {
    const Vec3 edge = table[shifted(node, axis, 1)] - table[node];
    const Vec3 miss = table[shifted(node, axis, table.nodes.end(axis, 1))] - table[node];
    if (!gap && norm(miss + cells_short * edge) > tolerance * norm(edge)) gap = node;
  });
  return gap;
}

/// The polynomial through all nodes of one short grid line.
Vec3 along_line(const NodeTable& table, Index3 node, int axis, double index) {
  Vec3 sum;
  for (node[axis] = 0; node[axis] < table.nodes.hi[axis]; ++node[axis]) {
    double weight = 1;
    for (int other = 0; other < table.nodes.hi[axis]; ++other) {
      if (other != node[axis]) weight *= (index - other) / (node[axis] - other);
    }
    sum = sum + weight * table[node];
  }
  return sum;
}

}  // namespace

void drop_thin_axis(NodeBlock& block, Geometry& report) {
  const Index3 lines = block.table.nodes.hi;
  const int thin = static_cast<int>(std::min_element(lines.begin(), lines.end()) - lines.begin());
  if (block.table.dimension == 2 || lines[thin] > 2) return;
  const int normal = normal_coordinate(block, thin);
  const Index3 kept = without(Index3{0, 1, 2}, thin);
  retabulate(block, shifted(without(lines, thin), 2, 1), [&](const Index3& node) {
    return without(block.table[shifted(shifted({}, kept[0], node[0]), kept[1], node[1])], normal);
  });
  for (Index3& node : block.blanked) node = without(node, thin);
  remove_repeats(block.blanked);
  block.table.dimension = 2;
  block.letters.erase(thin, 1);
  const Index3 plane = without(Index3{0, 1, 2}, normal);
  report.notes.push_back(
      fmt::format("grid \"{}\": {} is taken as 2D, without its axis {}; the file's {}-{} plane is "
                  "the case's x-y",
                  block.spec.name, block.title, "ijk"[thin], "xyz"[plane[0]], "xyz"[plane[1]]));
}

void split_short_axes(NodeBlock& block, Geometry& report) {
  for (int axis = 0; axis < block.table.dimension; ++axis) {
    Index3 lines = block.table.nodes.hi;
    const int cells = lines[axis] - 1;
    if (cells >= least_cells) continue;
    const int parts = (least_cells + cells - 1) / cells;
    lines[axis] = parts * cells + 1;
    retabulate(block, lines, [&](const Index3& node) {
      return along_line(block.table, node, axis, 1.0 * node[axis] / parts);
    });
    std::vector<Index3> blanked;
    for (const Index3& node : block.blanked) {
      for (int by = 1 - parts; by < parts; ++by) {
        const Index3 near = shifted(node, axis, (parts - 1) * node[axis] + by);
        if (block.table.nodes.contains(near)) blanked.push_back(near);
      }
    }
    remove_repeats(blanked);
    block.blanked = std::move(blanked);
    block.parts[axis] = parts;
    report.notes.push_back(
        fmt::format("grid \"{}\": {} has only {} lines along {}, so each cell is split in {}",
                    block.spec.name, block.title, cells + 1, block.letters[axis], parts));
  }
}

void close_periodic_axes(NodeBlock& block, const std::optional<std::array<bool, 3>>& declared,
                         Geometry& report) {
  NodeTable& table = block.table;
  for (int axis = 0; axis < table.dimension; ++axis) {
    const char letter = block.letters[axis];
    if (declared && !(*declared)[letter - 'i']) continue;
    const std::optional<Index3> gap = first_gap(table, axis, 0, 0.01);
    if (gap && declared) {
      throw block.error(
          fmt::format("it is declared periodic along {}, but {} and {} are different points",
                      letter, block.index_name(*gap),
                      block.index_name(shifted(*gap, axis, table.nodes.end(axis, 1)))),
          "The last line must repeat the first. Mend the file, or leave `periodic` out.");
    }
    if (gap) {
      if (first_gap(table, axis, 1, 0.4)) continue;
      report.warnings.push_back(fmt::format(
          "grid \"{}\": {} stops one cell short of closing along {}, so it is not periodic; an "
          "O-grid's last line must repeat its first",
          block.spec.name, block.title, letter));
      continue;
    }
    table.periodic[axis] = true;
    retabulate(block, shifted(table.nodes.hi, axis, -1), [&](const Index3& i) { return table[i]; });
    for (Index3& node : block.blanked) node[axis] %= table.nodes.hi[axis];
    remove_repeats(block.blanked);
    report.notes.push_back(
        fmt::format("grid \"{}\": {} is periodic along {}", block.spec.name, block.title, letter));
  }
}

}  // namespace overwave
