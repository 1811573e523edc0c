#include "overset/bodies/solid.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/absorbing_layer.hpp"
#include "overset/bodies/triangles.hpp"

namespace overwave {
namespace {

/// In cells. The nudge is for the faces that swelling leaves in a plane of the grid.
constexpr double least_swelling = 1e-6;
constexpr Vec3 nudge{1.13e-8, 1.37e-8, 1.71e-8};

/// The same surface in the indices of a box, whose sides need not bound it.
Surface in_indices(Surface surface, const ComponentGrid& box, const Vec3& shift) {
  const Frame tangents = box.mapping->tangents({});
  const Vec3 corner = box.position(Index3{}) - shift;
  for (Vec3& x : surface.vertices) {
    const Vec3 from = x - corner;
    for (int k = 0; k < box.dimension; ++k)
      x[k] = dot(from, tangents[k]) / dot(tangents[k], tangents[k]);
  }
  return surface;
}

/// A room that fills its box keeps its own walls, so it stays just inside the box's.
void keep_inside_walls(Vec3& x, const ComponentGrid& box, double swelling) {
  for (int face = 0; face < 2 * box.dimension; ++face) {
    const int axis = face / 2;
    const double side = stated_nodes(box).end(axis, face % 2);
    if (box.wall(axis, face % 2) != nullptr && std::abs(x[axis] - side) < 3 * swelling)
      x[axis] = side + (face % 2 == 0 ? swelling : -swelling);
  }
}

}  // namespace

Solid::Solid(const Bodies& bodies, const ComponentGrid& box, const std::vector<Vec3>& periods)
    : dimension_(box.dimension) {
  const Frame tangents = box.mapping->tangents({});
  double least = HUGE_VAL;
  for (int k = 0; k < dimension_; ++k) least = std::min(least, norm(tangents[k]));
  for (int k = 0; k < dimension_; ++k) fineness_[k] = least / norm(tangents[k]);

  const Bounds own = bounds_of(without_layers(box));
  for (const Body& body : bodies.list) {
    rooms_.push_back(body.room);
    has_rooms_ = has_rooms_ || body.room;
    const Bounds extent = bounds_of(body.surface);
    IndexBox images;
    for (std::size_t n = 0; n < periods.size(); ++n) {
      const double length = norm(periods[n]);
      const double apart = dot(own.center() - extent.center(), periods[n]) / (length * length);
      const double reach = std::min((own.radius() + extent.radius() + least) / length, 50.0);
      images.lo[n] = static_cast<int>(std::ceil(apart - reach));
      images.hi[n] = static_cast<int>(std::floor(apart + reach)) + 1;
    }
    for_each_node(images, [&](const Index3& image) {
      Vec3 shift;
      for (std::size_t n = 0; n < periods.size(); ++n) shift = shift + image[n] * periods[n];
      bool meets = true;
      for (int k = 0; k < dimension_; ++k) {
        meets = meets && extent.min[k] + shift[k] < own.max[k] + least / 100 &&
                extent.max[k] + shift[k] > own.min[k] - least / 100;
      }
      if (meets) add(body, static_cast<int>(rooms_.size()) - 1, box, shift);
    });
  }
  std::vector<Bounds> boxes;
  boxes.reserve(facets_.size());
  for (const WallFacet& facet : facets_) boxes.push_back(bounds_of(facet.corners));
  tree_ = BoundsTree(boxes);
}

void Solid::add(const Body& body, int number, const ComponentGrid& box, const Vec3& shift) {
  const Surface surface = in_indices(body.surface, box, shift);
  const std::vector<Vec3> normals = surface.vertex_normals();
  const double cell = norm(box.mapping->tangents({})[0]) * fineness_[0];
  const double least = std::max(least_swelling, 2 * surface.rounding / cell);
  const int first_shell = shells_;
  for (const SurfaceFacet& facet : surface.facets) {
    const int shell = first_shell + facet.shell;
    shells_ = std::max(shells_, shell + 1);
    const double swelling = least * (1 + std::fmod(0.6180339887498949 * shell, 1));
    Triangle t = surface.triangle(facet);
    for (int n = 0; n < dimension_; ++n) {
      t[n] = t[n] + swelling * normals[facet.corners[n]] + nudge;
      if (body.room) keep_inside_walls(t[n], box, swelling);
    }
    if (!body.room) std::swap(t[0], t[1]);
    const auto push = [&](const Triangle& corners) {
      const Vec3 area = doubled_area(corners);
      facets_.push_back({corners, (1 / std::max(norm(area), 1e-300)) * area, number, shell,
                         body.walls[facet.part]});
    };
    const auto at = [&](int n, double z) { return Vec3(t[n][0], t[n][1], z); };
    if (dimension_ == 3) {
      push(t);
    } else {
      push({at(0, -0.61), at(1, -0.61), at(1, 1.53)});
      push({at(0, -0.61), at(1, 1.53), at(0, 1.53)});
    }
  }
}

std::vector<int> Solid::facets_near(const Bounds& region) const {
  std::vector<int> found;
  tree_.any_meeting(region, [&](int number) {
    found.push_back(number);
    return false;
  });
  std::sort(found.begin(), found.end());
  return found;
}

std::vector<double> Solid::fluid_limits(const Vec3& through) const {
  std::vector<std::pair<double, std::array<int, 2>>> changes;  // in the obstacles and rooms entered
  tree_.any_meeting(line_through(through), [&](int number) {
    if (const auto crossing = crossing_of_line(facets_[number].corners, through)) {
      const bool room = rooms_[facets_[number].body];
      changes.push_back({crossing->x, {room ? 0 : crossing->sign, room ? -crossing->sign : 0}});
    }
    return false;
  });
  std::sort(changes.begin(), changes.end());
  std::vector<double> limits(has_rooms_ ? 0 : 1, -HUGE_VAL);
  int obstacles = 0, rooms = has_rooms_ ? 0 : 1;
  for (const auto& [x, change] : changes) {
    obstacles += change[0];
    rooms += change[1];
    if ((obstacles <= 0 && rooms > 0) != (limits.size() % 2 == 1)) limits.push_back(x);
  }
  if (limits.size() % 2 == 1) limits.push_back(HUGE_VAL);
  return limits;
}

bool Solid::is_fluid(const Vec3& index) const {
  const std::vector<double> limits = fluid_limits(index);
  return (std::upper_bound(limits.begin(), limits.end(), index[0]) - limits.begin()) % 2 == 1;
}

IndexSet Solid::fluid_nodes(const IndexBox& nodes, int scale) const {
  std::vector<Span> spans;
  const auto next_node = [&](double x) {
    return static_cast<int>(std::ceil(std::clamp<double>(x * scale, nodes.lo[0], nodes.hi[0])));
  };
  for_each_node(nodes.face(0, 0), [&](const Index3& row) {
    const std::vector<double> limits = fluid_limits((1.0 / scale) * to_vec3(row));
    for (std::size_t n = 0; n < limits.size(); n += 2) {
      const Span span{row[2], row[1], next_node(limits[n]), next_node(limits[n + 1])};
      if (span.length() > 0) spans.push_back(span);
    }
  });
  return IndexSet(std::move(spans));
}

}  // namespace overwave
