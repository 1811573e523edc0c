#include "geometry/outline/place_outline.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "geometry/grid_draft.hpp"
#include "geometry/outline/polyline.hpp"

namespace overwave::curve {
namespace {

/// A side of a box grid that is a wall.
struct BoxWall {
  Line line;
  WallTag boundary;
};

std::vector<BoxWall> box_walls_at(Point z, double tolerance, const Domain& domain) {
  std::vector<BoxWall> found;
  for (const GridSpec& grid : domain.grids) {
    const auto* box = std::get_if<BoxSpec>(&grid.shape);
    if (box == nullptr) continue;
    const Point center = to_point(0.5 * (box->min + box->max));
    const Point half = to_point(box->max) - center;
    const Point rotation = std::polar(1.0, box->rotate * degree);
    const std::array<Point, 4> corners{-half, std::conj(half), half, -std::conj(half)};
    const std::array<const char*, 4> names{"ymin", "xmax", "ymax", "xmin"};
    for (int k = 0; k < 4; ++k) {
      const Point from = center + rotation * corners[k];
      const Point to = center + rotation * corners[(k + 1) % 4];
      const auto wall = named_side(grid, names[k]).wall;
      if (wall && !box->periodic[1 - k % 2] && distance_to_segment(z, from, to) <= tolerance) {
        found.push_back({{from, (to - from) / std::abs(to - from)}, *wall});
      }
    }
  }
  return found;
}

/// An end this near a wall is meant to be on it, as is the tail of a Gaussian bump.
double snap_distance(const Points& points, const Domain& domain) {
  const double size = bounds_of(points).diagonal();
  return std::clamp(0.1 * domain.spacing.value_or(0), 1e-6 * size, 1e-3 * size);
}

/// Shears the whole outline, since moving its ends alone would leave kinks.
void snap_to_walls(Outline& outline, const Domain& domain) {
  Points& points = outline.points;
  std::array<Point, 2> shift{};
  for (const int end : {0, 1}) {
    const Point tip = end == 0 ? points.front() : points.back();
    for (const BoxWall& wall : box_walls_at(tip, snap_distance(points, domain), domain)) {
      shift[end] = wall.line.project(tip + shift[end]) - tip;
    }
  }
  const Points given = points;
  const double length = perimeter(given, false);
  double along = 0;
  for (int k = 0; k < count(points); ++k) {
    if (k > 0) along += std::abs(given[k] - given[k - 1]) / length;
    points[k] += (1 - along) * shift[0] + along * shift[1];
  }
  outline.snapped = std::max(std::abs(shift[0]), std::abs(shift[1]));
}

bool same(WallTag one, WallTag other) { return one.boundary == other.boundary; }

/// Finds what an end stands on or runs into, and returns the condition of its side.
std::optional<WallTag> find_foot(Outline& outline, int end, const GridSpec& spec,
                                 const Domain& domain, double tolerance) {
  constexpr double shallow = 10 * degree;
  constexpr double cells_of_overlap = 16;
  const Points& points = outline.points;
  const Point tip = end == 0 ? points.front() : points.back();
  const Point edge = tip - points[end == 0 ? 1 : points.size() - 2];
  auto named = named_side(spec, end == 0 ? "start" : "end").wall;
  const WallTag own = named_side(spec, "wall").wall.value_or(WallTag{});
  for (const BoxWall& wall : box_walls_at(tip, tolerance, domain)) {
    const Point relative = edge / wall.line.direction;
    const double angle = std::atan(std::abs(relative.imag() / relative.real()));
    const Point onward = std::copysign(1.0, relative.real()) * wall.line.direction;
    const Point beyond = tip + cells_of_overlap * domain.spacing.value_or(0) * onward;
    // With its mirror image a shallow foot is a cusp. One wall that runs on has no such corner.
    if (angle < shallow && same(own, wall.boundary) && same(own, named.value_or(own)) &&
        !box_walls_at(beyond, tolerance, domain).empty()) {
      outline.onward[end] = onward;
      return std::nullopt;
    }
    if (angle <= 1e-6) continue;
    outline.feet[end] = wall.line;
    return named.value_or(wall.boundary);
  }
  const Point chord = points.back() - points.front();
  if (named) outline.feet[end] = Line{tip, chord / std::abs(chord)};
  return named;
}

/// Drops the points that lead up to the shape along the wall, and checks that the rest are off it.
void stand_on_foot(Outline& outline, int end, const GridSpec& spec, double tolerance) {
  const Line& foot = *outline.feet[end];
  Points& points = outline.points;
  if (end == 1) std::reverse(points.begin(), points.end());
  const auto off = std::find_if(points.begin() + 1, points.end(),
                                [&](Point z) { return std::abs(foot.height(z)) > tolerance; });
  if (off == points.end()) {
    throw grid_error(spec, "its outline lies flat on the wall that it stands on",
                     "Leave `start` and `end` out of `boundary`, or use a box.");
  }
  points.erase(points.begin(), off - 1);
  points.front() = foot.project(points.front());
  const double side = std::copysign(1.0, foot.height(points[1]));
  // The last points may come back to the same wall.
  const auto above = [&](Point z) { return side * foot.height(z) > tolerance; };
  const auto landing = std::find_if_not(points.begin() + 1, points.end(), above);
  if (std::any_of(landing, points.end(),
                  [&](Point z) { return std::abs(foot.height(z)) > tolerance; })) {
    throw grid_error(
        spec, fmt::format("its outline meets the line that it stands on at {}", place(*landing)),
        "Keep it to one side of that line between its ends, or split it in two.");
  }
  if (end == 1) std::reverse(points.begin(), points.end());
}

}  // namespace

bool ends_on_walls(const Points& points, const Domain& domain) {
  const double near = snap_distance(points, domain);
  return !box_walls_at(points.front(), near, domain).empty() &&
         !box_walls_at(points.back(), near, domain).empty();
}

std::array<std::optional<WallTag>, 2> set_on_walls(Outline& outline, const GridSpec& spec,
                                                   const Domain& domain) {
  const double tolerance = 1e-6 * bounds_of(outline.points).diagonal();
  snap_to_walls(outline, domain);
  std::array<std::optional<WallTag>, 2> conditions;
  for (const int end : {0, 1}) conditions[end] = find_foot(outline, end, spec, domain, tolerance);
  for (const int end : {0, 1}) {
    if (outline.feet[end]) stand_on_foot(outline, end, spec, tolerance);
  }
  return conditions;
}

}  // namespace overwave::curve
