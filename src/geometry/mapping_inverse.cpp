#include "geometry/mapping_inverse.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "geometry/node_table.hpp"

namespace overwave {
namespace {

constexpr int tile_nodes = 5;
constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double position_noise = 8 * std::numeric_limits<double>::epsilon();

/// The change of index that moves the position by `move`, to first order.
Vec3 index_change(const Frame& t, const Vec3& move) {
  const Vec3 across = cross(t[1], t[2]);
  return 1 / dot(t[0], across) *
         Vec3{dot(move, across), dot(move, cross(t[2], t[0])), dot(move, cross(t[0], t[1]))};
}

}  // namespace

MappingInverse::MappingInverse(const Mapping& mapping, int dimension, const IndexBox& nodes,
                               const std::array<bool, 3>& periodic)
    : mapping_(mapping), dimension_(dimension), nodes_(nodes), periodic_(periodic) {
  IndexBox covered = nodes.grown(dimension, 1);
  for (int axis = 0; axis < dimension; ++axis) {
    if (periodic[axis]) covered.lo[axis] = nodes.lo[axis];
  }
  add_branch(covered);
  branches_.shrink_to_fit();
}

void MappingInverse::add_branch(const IndexBox& nodes) {
  const std::size_t self = branches_.size();
  branches_.push_back({{}, {}, nodes, 0});
  int longest = 0;
  for (int axis = 1; axis < dimension_; ++axis) {
    if (nodes.extent(axis) > nodes.extent(longest)) longest = axis;
  }
  if (nodes.extent(longest) <= tile_nodes) {
    bound_tile(branches_[self]);
  } else {
    IndexBox low = nodes;
    IndexBox high = nodes;
    high.lo[longest] += nodes.extent(longest) / 2;
    low.hi[longest] = high.lo[longest] + 1;
    add_branch(low);
    const std::size_t second = branches_.size();
    add_branch(high);
    for (int c = 0; c < 3; ++c) {
      branches_[self].min[c] = std::min(branches_[self + 1].min[c], branches_[second].min[c]);
      branches_[self].max[c] = std::max(branches_[self + 1].max[c], branches_[second].max[c]);
    }
  }
  branches_[self].after = static_cast<int>(branches_.size());
}

void MappingInverse::bound_tile(Branch& tile) const {
  const IndexBox& box = tile.nodes;
  std::vector<Vec3> points;
  points.reserve(box.size());
  for_each_node(box, [&](const Index3& i) { points.push_back(mapping_.position(to_vec3(i))); });
  tile.min = tile.max = points.front();
  Vec3 bend;
  for_each_node(box, [&](const Index3& i) {
    const Vec3& x = points[box.offset(i)];
    for (int c = 0; c < dimension_; ++c) {
      tile.min[c] = std::min(tile.min[c], x[c]);
      tile.max[c] = std::max(tile.max[c], x[c]);
    }
    for (int axis = 0; axis < dimension_; ++axis) {
      if (i[axis] == box.end(axis, 0) || i[axis] == box.end(axis, 1)) continue;
      const Vec3 second = points[box.offset(shifted(i, axis, 1))] - 2 * x +
                          points[box.offset(shifted(i, axis, -1))];
      for (int c = 0; c < dimension_; ++c) bend[c] = std::max(bend[c], std::abs(second[c]));
    }
  });
  // A line bulges past its chord by an eighth of its second difference, along each axis.
  const Vec3 margin = 0.5 * bend + 0.01 * (tile.max - tile.min);
  tile.min = tile.min - margin;
  tile.max = tile.max + margin;
}

// Each component of a step is limited on its own. On thin, curved cells the first step across them
// is wrong by thousands of lines while the step along them is right, and must not be scaled down.
std::optional<Vec3> MappingInverse::solve_in_tile(const IndexBox& tile, const Vec3& x) const {
  constexpr double margin = 0.25;
  constexpr double converged = 1e-7;
  Vec3 index = 0.5 * (to_vec3(tile.lo) + to_vec3(tile.hi) - Vec3{1, 1, 1});
  Vec3 limit{2, 2, 2};
  Vec3 previous;
  Vec3 sound = index;
  double handedness = 0;
  for (int pass = 0; pass < 40; ++pass) {
    const Frame tangents = mapping_.tangents(index);
    if (pass == 0) handedness = determinant(tangents);
    if (determinant(tangents) / handedness <= 0) {
      // Past the last line the mapping may fold, and would lead the iteration away.
      index = 0.5 * (index + sound);
      continue;
    }
    sound = index;
    const Vec3 miss = x - mapping_.position(index);
    if (norm(miss) <= position_noise * norm(x)) return index;
    const Vec3 step = index_change(tangents, miss);
    if (!std::isfinite(norm(step))) break;
    if (norm(step) < converged) return index + step;
    double moved = 0;
    for (int axis = 0; axis < dimension_; ++axis) {
      if (pass > 3 && step[axis] * previous[axis] < 0) limit[axis] /= 2;
      const double next =
          std::clamp(index[axis] + std::clamp(step[axis], -limit[axis], limit[axis]),
                     tile.end(axis, 0) - margin, tile.end(axis, 1) + margin);
      moved = std::max(moved, std::abs(next - index[axis]));
      index[axis] = next;
    }
    // Pressed against the tile's edge, with the other indices settled: the point lies beyond.
    if (moved < 1e-4 && norm(step) > 0.01) break;
    previous = step;
  }
  return std::nullopt;
}

double MappingInverse::distance_outside(const Vec3& index) const {
  double distance = 0;
  for (int axis = 0; axis < dimension_; ++axis) {
    if (periodic_[axis]) continue;
    distance =
        std::max({distance, nodes_.end(axis, 0) - index[axis], index[axis] - nodes_.end(axis, 1)});
  }
  return distance;
}

std::optional<Vec3> MappingInverse::locate(const Vec3& x) const {
  std::optional<Vec3> best;
  double best_distance = infinity;
  for (int at = 0; at < branches_.front().after && best_distance > 1e-6;) {
    const Branch& branch = branches_[at];
    bool inside = true;
    for (int c = 0; c < dimension_; ++c) {
      inside = inside && x[c] >= branch.min[c] && x[c] <= branch.max[c];
    }
    if (inside && branch.after == at + 1) {
      const auto index = solve_in_tile(branch.nodes, x);
      if (index && distance_outside(*index) < best_distance) {
        best = index;
        best_distance = distance_outside(*index);
      }
    }
    at = inside ? at + 1 : branch.after;
  }
  return best;
}

}  // namespace overwave
