#include "overset/assembly.hpp"

#include <algorithm>
#include <limits>
#include <nanoflann.hpp>
#include <utility>

namespace overwave {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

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

struct WallIndex::Wall {
  Wall(const ComponentGrid& of, const Face& which)
      : grid(of),
        face(which),
        nodes(of.nodes.face(which.axis, which.side)),
        cloud(positions_of(of, nodes)),
        tree(3, cloud),
        bounds(bounds_of(of, nodes)),
        has_images(!spans_period(of)) {
#if NANOFLANN_VERSION < 0x142
    tree.buildIndex();  // Later versions build it as they make it.
#endif
    for_each_node(nodes, [&](const Index3& node) {
      const Frame tangents = grid.mapping->tangents(to_vec3(node));
      double diagonal = 0;
      for (int axis = 0; axis < grid.dimension; ++axis) {
        if (axis != face.axis) diagonal += dot(tangents[axis], tangents[axis]);
      }
      gap = std::max(gap, std::sqrt(diagonal));
    });
    const Vec3 normal =
        metric_at(*grid.mapping, to_vec3(nodes.lo)).outward_normal(face.axis, face.side);
    flat = std::all_of(cloud.points.begin(), cloud.points.end(), [&](const Vec3& x) {
      return std::abs(dot(x - cloud.points[0], normal)) < 1e-3 * gap;
    });
  }

  double least_distance(const Vec3& x) const {
    std::uint32_t sample = 0;
    double squared = 0;
    tree.knnSearch(x.data(), 1, &sample, &squared);
    return std::sqrt(squared) - gap;
  }

  /// The foot on the wall's image at `shift`. The search starts from several samples, since the
  /// nearest may be on the far side of a thin body.
  WallFoot foot(const Vec3& point, const Vec3& shift) const {
    const Vec3 x = point - shift;
    std::array<std::uint32_t, 6> samples{};
    std::array<double, 6> squared{};
    const std::size_t count = tree.knnSearch(x.data(), 6, samples.data(), squared.data());
    WallFoot best{face, norm(shift) > 0, {}, {}, infinity, 0, false};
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
        best.position = position;
        best.distance = norm(x - position);
        best_index = index;
      }
    }
    const Metric metric = metric_at(*grid.mapping, best_index);
    best.normal = metric.outward_normal(face.axis, face.side);
    const double depth = dot(x - best.position, best.normal);
    best.depth = depth * norm(metric.gradient[face.axis]);
    best.behind = best.depth > wall_tolerance;
    if (best.behind && on_open_edge(grid, face.axis, best_index)) {
      const double sideways =
          std::sqrt(std::max(best.distance * best.distance - depth * depth, 0.));
      best.behind = sideways < std::min(depth, 1.5 * gap);
    }
    best.position = best.position + shift;
    return best;
  }

  const ComponentGrid& grid;
  Face face;
  IndexBox nodes;
  Cloud cloud;
  CloudTree tree;
  Bounds bounds;
  bool has_images;  ///< that are walls of other bodies, and not more of itself
  double gap = 0;   ///< no point of the wall is further from a sample
  bool flat = false;
  bool stood_on = false;  ///< it is flat, and another grid's wall ends on it
};

struct WallIndex::Nearest {
  /// Walls that meet in a corner tie; the point is outside if it is behind either.
  static constexpr double tie = 1 + 1e-6;

  void add(const WallFoot& foot, const Wall& wall) {
    if (!any || foot.distance < any->distance) {
      any = foot;
      stood_on = wall.stood_on;
    }
    if (foot.behind && (!hiding || foot.distance < hiding->distance)) hiding = foot;
    if (hiding && hiding->distance > reach()) hiding.reset();
  }

  double reach() const { return any ? tie * any->distance : infinity; }

  std::optional<WallFoot> any, hiding;
  bool stood_on = false;  ///< of the wall of `any`
};

WallIndex::WallIndex(std::vector<ComponentGrid> stated, const std::vector<Vec3>& periods)
    : grids_(std::move(stated)), first_image_(grids_.size() + 1) {
  if (grids_.size() < 2) return;
  const std::vector<Vec3> shifts = image_shifts(periods);
  for (int grid = 0; grid < static_cast<int>(grids_.size()); ++grid) {
    for (int face = 0; face < 2 * grids_[grid].dimension; ++face) {
      if (grids_[grid].wall(face / 2, face % 2) != nullptr)
        faces_.push_back({grid, face / 2, face % 2});
    }
    first_image_[grid + 1] = faces_.size() * shifts.size();
  }
  walls_.resize(faces_.size());
#pragma omp parallel for schedule(dynamic)
  for (std::size_t n = 0; n < faces_.size(); ++n)
    walls_[n] = std::make_unique<Wall>(grids_[faces_[n].grid], faces_[n]);
  std::vector<Bounds> boxes;
  for (const auto& wall : walls_) {
    const Vec3 pad{wall->gap, wall->gap, wall->gap};
    for (const Vec3& shift : shifts) {
      images_.push_back({wall.get(), shift});
      boxes.push_back({wall->bounds.min + shift - pad, wall->bounds.max + shift + pad});
    }
  }
  tree_ = BoundsTree(boxes);
  for (const auto& wall : walls_) mark_walls_stood_on(*wall);
}

WallIndex::~WallIndex() = default;

void WallIndex::mark_walls_stood_on(const Wall& standing) {
  const ComponentGrid& grid = standing.grid;
  for (int edge = 0; edge < 2 * grid.dimension; ++edge) {
    if (edge / 2 == standing.face.axis || grid.periodic[edge / 2]) continue;
    for_each_node(standing.nodes.face(edge / 2, edge % 2), [&](const Index3& node) {
      const Vec3 x = grid.position(node);
      tree_.search(x, 0, [&](int number) {
        Wall& wall = *images_[number].wall;
        if (wall.flat && wall.face.grid != standing.face.grid &&
            wall.least_distance(x - images_[number].shift) <= 0) {
          wall.stood_on = true;
        }
        return 0.0;
      });
    });
  }
}

bool WallIndex::is_other(const Image& image, int grid) {
  return image.wall->face.grid != grid || (image.wall->has_images && norm(image.shift) > 0);
}

bool WallIndex::near_other_wall(int grid, const Vec3& x, double radius) const {
  bool near = false;
  tree_.search(x, radius, [&](int number) {
    const Image& image = images_[number];
    near = is_other(image, grid) &&
           image.wall->bounds.distance(x - image.shift) - image.wall->gap <= radius &&
           image.wall->least_distance(x - image.shift) <= radius;
    return near ? -1 : radius;
  });
  return near;
}

std::vector<WallFoot> WallIndex::feet_near(const Vec3& x, double radius) const {
  std::vector<WallFoot> feet;
  tree_.search(x, radius, [&](int number) {
    const Image& image = images_[number];
    if (image.wall->least_distance(x - image.shift) <= radius) {
      const WallFoot foot = image.wall->foot(x, image.shift);
      if (foot.distance <= radius) feet.push_back(foot);
    }
    return radius;
  });
  std::stable_sort(feet.begin(), feet.end(),
                   [](const WallFoot& a, const WallFoot& b) { return a.distance < b.distance; });
  return feet;
}

/// `foot_on(image)` gives the foot of x on an image, or nothing if that image does not count.
template <class FootOn>
WallIndex::Nearest WallIndex::nearest(const Vec3& x, const FootOn& foot_on) const {
  Nearest found;
  tree_.search(x, infinity, [&](int number) {
    const Image& image = images_[number];
    // The samples rule out most walls at far less cost than their feet would.
    if (!found.any || image.wall->least_distance(x - image.shift) <= found.reach()) {
      if (const std::optional<WallFoot> foot = foot_on(image)) found.add(*foot, *image.wall);
    }
    return found.reach();
  });
  return found;
}

WallIndex::Nearest WallIndex::nearest_other(int grid, const Vec3& x) const {
  Nearest found = nearest(x, [&](const Image& image) {
    return is_other(image, grid) ? std::optional(image.wall->foot(x, image.shift)) : std::nullopt;
  });
  // The far side of a thin body does not hide a grid that lines its near side.
  if (found.hiding && behind_own_wall(grid, found.hiding->position)) return {};
  return found;
}

bool WallIndex::behind_own_wall(int grid, const Vec3& x) const {
  Nearest found;
  for (std::size_t n = first_image_[grid]; n < first_image_[grid + 1]; ++n) {
    const auto& [wall, shift] = images_[n];
    if (wall->bounds.distance(x - shift) - wall->gap <= found.reach()) {
      found.add(wall->foot(x, shift), *wall);
    }
  }
  return found.hiding.has_value();
}

/// Whether a point of a flat wall is inside a body, as a floor is under a block.
bool WallIndex::buried(const WallFoot& foot) const {
  const Nearest found = nearest(foot.position, [&](const Image& image) {
    const WallFoot other = image.wall->foot(foot.position, image.shift);
    const bool same_plane = image.wall->flat && dot(other.normal, foot.normal) > 0.9 &&
                            std::abs(other.depth) <= wall_tolerance;
    return same_plane ? std::nullopt : std::optional(other);
  });
  // A wall that lies behind this one is the far side of the same body, and does not bury it.
  return found.hiding &&
         dot(found.hiding->position - foot.position, foot.normal) < 0.05 * found.hiding->distance;
}

std::optional<Face> WallIndex::hidden_by(int grid, const Vec3& x) const {
  const Nearest found = nearest_other(grid, x);
  return found.hiding ? std::optional(found.hiding->face) : std::nullopt;
}

bool WallIndex::outside(int grid, const Vec3& x) const {
  const Nearest found = nearest_other(grid, x);
  if (found.hiding || !found.any || !found.stood_on) return found.hiding.has_value();
  // No other wall lies between x and its foot, so the two are in the same body or in none. A wall
  // of the grid's own may: a ring's points are not in the body that it lines.
  return buried(*found.any) && !behind_own_wall(grid, found.any->position);
}

}  // namespace overwave
