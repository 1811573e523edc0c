#include "overset/assembly.hpp"

#include <algorithm>
#include <limits>
#include <nanoflann.hpp>
#include <utility>

namespace overwave {
namespace {

struct Cloud {
  std::vector<Vec3> points;

  std::size_t kdtree_get_point_count() const { return points.size(); }
  double kdtree_get_pt(std::size_t point, std::size_t axis) const { return points[point][axis]; }
  template <class Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};

using CloudTree = nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Cloud>,
                                                      Cloud, 3, std::uint32_t>;

Cloud positions_of(const ComponentGrid& grid, const IndexBox& nodes) {
  Cloud cloud;
  for_each_node(nodes, [&](const Index3& node) { cloud.points.push_back(grid.position(node)); });
  return cloud;
}

/// Walks along a face, from `index` towards the foot of the perpendicular from x.
Vec3 slide_towards(const ComponentGrid& grid, int normal_axis, Vec3 index, const Vec3& x) {
  Vec3 miss = x - grid.position(index);
  double damping = 1;
  for (int iteration = 0; iteration < 16; ++iteration) {
    const Frame tangents = grid.mapping->tangents(index);
    Vec3 next = index;
    for (int axis = 0; axis < grid.dimension; ++axis) {
      if (axis == normal_axis) continue;
      const double step = dot(miss, tangents[axis]) / dot(tangents[axis], tangents[axis]);
      next[axis] += damping * std::clamp(step, -1.0, 1.0);
      if (!grid.periodic[axis]) {
        next[axis] = std::clamp<double>(next[axis], grid.nodes.lo[axis], grid.nodes.end(axis, 1));
      }
    }
    if (norm(next - index) < 1e-3) break;
    const Vec3 next_miss = x - grid.position(next);
    if (dot(next_miss, next_miss) < dot(miss, miss)) {
      index = next;
      miss = next_miss;
    } else {
      damping /= 2;
    }
  }
  return index;
}

/// Whether a point of a face lies on an edge where the wall runs on into other grids.
bool on_open_edge(const ComponentGrid& grid, int normal_axis, const Vec3& index) {
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const int axis = face / 2;
    if (axis != normal_axis && !grid.periodic[axis] && grid.wall(axis, face % 2) == nullptr &&
        index[axis] == grid.nodes.end(axis, face % 2)) {
      return true;
    }
  }
  return false;
}

}  // namespace

/// The nearest point of a wall.
struct WallIndex::Foot {
  Face face;
  Vec3 position;
  double distance;
  bool behind;
};

struct WallIndex::Wall {
  Wall(const ComponentGrid& of, const Face& which)
      : grid(of),
        face(which),
        nodes(of.nodes.face(which.axis, which.side)),
        cloud(positions_of(of, nodes)),
        tree(3, cloud),
        bounds(bounds_of(of, nodes)) {
    tree.buildIndex();
    for_each_node(nodes, [&](const Index3& node) {
      const Frame tangents = grid.mapping->tangents(to_vec3(node));
      double diagonal = 0;
      for (int axis = 0; axis < grid.dimension; ++axis) {
        if (axis != face.axis) diagonal += dot(tangents[axis], tangents[axis]);
      }
      gap = std::max(gap, std::sqrt(diagonal));
    });
  }

  double least_distance(const Vec3& x) const {
    std::uint32_t sample = 0;
    double squared = 0;
    tree.knnSearch(x.data(), 1, &sample, &squared);
    return std::sqrt(squared) - gap;
  }

  /// Starts from several samples: the nearest may be on the far side of a thin body.
  Foot foot(const Vec3& x) const {
    std::array<std::uint32_t, 6> samples{};
    std::array<double, 6> squared{};
    const std::size_t count = tree.knnSearch(x.data(), 6, samples.data(), squared.data());
    Foot best{face, {}, std::numeric_limits<double>::infinity(), false};
    Vec3 best_index;
    for (std::size_t n = 0; n < count; ++n) {
      const int sample = static_cast<int>(samples[n]);
      const int row = sample / nodes.extent(0);
      const Vec3 start = to_vec3(shifted(
          nodes.lo, {sample % nodes.extent(0), row % nodes.extent(1), row / nodes.extent(1)}));
      if (n > 0 && norm(start - best_index) < 2) continue;
      const Vec3 index = slide_towards(grid, face.axis, start, x);
      const Vec3 position = grid.position(index);
      if (norm(x - position) < best.distance) {
        best = {face, position, norm(x - position), false};
        best_index = index;
      }
    }
    const Metric metric = metric_at(*grid.mapping, best_index);
    const double depth = dot(x - best.position, metric.outward_normal(face.axis, face.side));
    best.behind = depth * norm(metric.gradient[face.axis]) > wall_tolerance;
    if (best.behind && on_open_edge(grid, face.axis, best_index)) {
      const double sideways =
          std::sqrt(std::max(best.distance * best.distance - depth * depth, 0.));
      best.behind = sideways < std::min(depth, 1.5 * gap);
    }
    return best;
  }

  const ComponentGrid& grid;
  Face face;
  IndexBox nodes;
  Cloud cloud;
  CloudTree tree;
  Bounds bounds;
  double gap = 0;  ///< no point of the wall is further from a sample
};

WallIndex::WallIndex(std::vector<ComponentGrid> stated, const std::vector<Vec3>& periods)
    : grids_(std::move(stated)), shifts_(image_shifts(periods)) {
  if (grids_.size() < 2) return;
  for (int grid = 0; grid < static_cast<int>(grids_.size()); ++grid) {
    for (int face = 0; face < 2 * grids_[grid].dimension; ++face) {
      if (grids_[grid].wall(face / 2, face % 2) == nullptr) continue;
      faces_.push_back({grid, face / 2, face % 2});
      walls_.push_back(std::make_unique<Wall>(grids_[grid], faces_.back()));
    }
  }
}

WallIndex::~WallIndex() = default;

bool WallIndex::near_other_wall(int grid, const Vec3& x, double radius) const {
  for (const auto& wall : walls_) {
    if (wall->face.grid == grid) continue;
    for (const Vec3& shift : shifts_) {
      if (wall->bounds.distance(x - shift) - wall->gap <= radius &&
          wall->least_distance(x - shift) <= radius) {
        return true;
      }
    }
  }
  return false;
}

std::optional<WallIndex::Foot> WallIndex::nearest_if_behind(const Vec3& x, int grid,
                                                            bool own) const {
  struct Candidate {
    double least;
    const Wall* wall;
    Vec3 shift;
  };
  std::vector<Candidate> candidates;
  double reach = std::numeric_limits<double>::infinity();
  for (const auto& wall : walls_) {
    if ((wall->face.grid == grid) != own) continue;
    for (const Vec3& shift : shifts_) {
      const double least = wall->bounds.distance(x - shift) - wall->gap;
      if (least > reach) continue;
      reach = std::min(reach, norm(x - shift - wall->cloud.points[0]));
      candidates.push_back({least, wall.get(), shift});
    }
  }
  std::sort(candidates.begin(), candidates.end(),
            [](const Candidate& a, const Candidate& b) { return a.least < b.least; });

  // Walls that meet in a corner tie; the point is outside if it is behind either.
  constexpr double tie = 1 + 1e-6;
  double nearest = std::numeric_limits<double>::infinity();
  std::optional<Foot> behind;
  for (const Candidate& candidate : candidates) {
    if (candidate.least > tie * nearest) break;
    Foot foot = candidate.wall->foot(x - candidate.shift);
    foot.position = foot.position + candidate.shift;
    nearest = std::min(nearest, foot.distance);
    if (foot.behind && (!behind || foot.distance < behind->distance)) behind = foot;
  }
  return behind && behind->distance <= tie * nearest ? behind : std::nullopt;
}

std::optional<Face> WallIndex::hidden_by(int grid, const Vec3& x) const {
  const auto foot = nearest_if_behind(x, grid, false);
  // The far side of a thin body does not hide a grid that lines its near side.
  if (!foot || nearest_if_behind(foot->position, grid, true)) return std::nullopt;
  return foot->face;
}

}  // namespace overwave
