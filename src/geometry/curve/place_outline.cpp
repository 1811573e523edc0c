#include "geometry/curve/place_outline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "case/text_file.hpp"
#include "geometry/curve/box_walls.hpp"
#include "geometry/curve/naca.hpp"
#include "geometry/curve/outline_file.hpp"
#include "geometry/curve/polyline.hpp"
#include "geometry/curve/thinning.hpp"
#include "geometry/grid_draft.hpp"

namespace overwave::curve {
namespace {

constexpr std::array<const char*, 2> end_names{"start", "end"};

Point placement(const CurveSpec& curve) {
  return curve.scale * std::polar(1.0, curve.rotate * degree);
}

double height_above(const Line& line, Point z) { return cross(line.direction, z - line.origin); }

void check_simple(const Outline& outline, const GridSpec& spec, const CurveSpec& curve) {
  const std::string name = curve.file.empty() ? "its outline" : "the outline in " + curve.file;
  if (count(outline.points) < (outline.closed ? 3 : 2)) {
    throw grid_error(spec, fmt::format("{} has too few distinct points", name),
                     "A closed outline needs 3, and an open one 2.");
  }
  const auto crossing = Polyline(outline.points, outline.closed).crossing();
  if (!crossing) return;
  const Point as_given = (*crossing - to_point(curve.center)) / placement(curve);
  throw grid_error(
      spec,
      fmt::format("{} crosses or touches itself at {}{}", name, place(as_given),
                  as_given == *crossing ? "" : ", which is " + place(*crossing) + " once placed"),
      "List the points in order round one shape that has some thickness everywhere. For a curve "
      "whose ends are not to be joined, set closed = false.");
}

/// Finds what the first point stands on. A box's wall counts unless the curve runs along it.
void find_foot(PlacedOutline& placed, int end, const GridSpec& spec, const CaseSpec& whole,
               double tolerance) {
  const Points& points = placed.outline.points;
  const Point tip = end == 0 ? points.front() : points.back();
  const Point next = points[end == 0 ? 1 : points.size() - 2];
  const auto named = named_side(spec, end_names[end]).wall;
  for (const BoxWall& wall : box_walls_at(tip, tolerance, whole)) {
    if (std::abs(height_above(wall.line, next)) <= 1e-6 * std::abs(next - tip)) continue;
    placed.outline.feet[end] = wall.line;
    placed.end_walls[end] = named.value_or(wall.boundary);
    return;
  }
  if (!named) return;
  const Point chord = points.back() - points.front();
  placed.outline.feet[end] = Line{tip, chord / std::abs(chord)};
  placed.end_walls[end] = named;
}

/// Drops the points that lead up to the shape along the wall, and checks that the rest are off it.
void stand_on_foot(Outline& outline, int end, const GridSpec& spec, double tolerance) {
  const Line& foot = *outline.feet[end];
  Points& points = outline.points;
  if (end == 1) std::reverse(points.begin(), points.end());
  const auto off = std::find_if(points.begin() + 1, points.end(), [&](Point z) {
    return std::abs(height_above(foot, z)) > tolerance;
  });
  if (off == points.end()) {
    throw grid_error(spec, "its outline lies flat on the wall that it stands on",
                     "Leave `start` and `end` out of `boundary`, or use a box.");
  }
  points.erase(points.begin(), off - 1);
  points.front() = foot.project(points.front());
  const double side = std::copysign(1.0, height_above(foot, points[1]));
  // The last points may come back to the same wall.
  const auto above = [&](Point z) { return side * height_above(foot, z) > tolerance; };
  const auto landing = std::find_if_not(points.begin() + 1, points.end(), above);
  if (std::any_of(landing, points.end(),
                  [&](Point z) { return std::abs(height_above(foot, z)) > tolerance; })) {
    throw grid_error(
        spec, fmt::format("its outline meets the line that it stands on at {}", place(*landing)),
        "Keep it to one side of that line between its ends, or split it in two.");
  }
  if (end == 1) std::reverse(points.begin(), points.end());
}

/// The area between the outline and its chord, or the two walls that it stands on.
double enclosed_area(const Outline& outline) {
  Points polygon = outline.points;
  const auto& [first, last] = outline.feet;
  if (first && last && std::abs(cross(first->direction, last->direction)) > 1e-6) {
    const double along =
        height_above(*last, first->origin) / cross(first->direction, last->direction);
    polygon.push_back(first->origin + along * first->direction);
  }
  return signed_area(polygon);
}

}  // namespace

Outline given_outline(const GridSpec& spec, const CurveSpec& curve,
                      std::vector<std::string>& warnings) {
  constexpr std::uintmax_t max_bytes = 64 << 20;
  Points points;
  for (const Vec3& x : curve.points) points.push_back(to_point(x));
  if (!curve.naca.empty()) points = naca_section(curve.naca);
  if (!curve.file.empty()) {
    points =
        parse_outline(read_text_file(curve.file, spec.origin, max_bytes), curve.file, warnings);
  }
  const double round_off = std::abs(curve.scale) * last_digit(points);
  for (Point& z : points) z = to_point(curve.center) + placement(curve) * z;
  const Bounds bounds = bounds_of(points);
  const double magnitude = std::max(std::abs(bounds.min), std::abs(bounds.max));
  if (!(magnitude < 1e30 && bounds.diagonal() > std::max(1e-30, 1e-9 * magnitude))) {
    throw grid_error(spec, "its outline has no size that can be computed with",
                     "Check its points, `scale` and `center`.");
  }
  return {without_repeats(points), round_off, true, false, {}};
}

PlacedOutline place_outline(Outline given, const GridSpec& spec, const CurveSpec& curve,
                            const CaseSpec& whole) {
  PlacedOutline placed{std::move(given), {}};
  Outline& outline = placed.outline;
  Points& points = outline.points;
  const double tolerance = 1e-6 * bounds_of(points).diagonal();
  const bool repeats_first = std::abs(points.back() - points.front()) <= tolerance;
  const bool names_ends = spec.walls.count("start") + spec.walls.count("end") > 0;
  const bool on_walls = !box_walls_at(points.front(), tolerance, whole).empty() &&
                        !box_walls_at(points.back(), tolerance, whole).empty();
  outline.closed = curve.closed.value_or(repeats_first || !(names_ends || on_walls));
  if (outline.closed && repeats_first) points.pop_back();
  check_simple(outline, spec, curve);

  if (!outline.closed) {
    for (const int end : {0, 1}) find_foot(placed, end, spec, whole, tolerance);
    for (const int end : {0, 1}) {
      if (outline.feet[end]) stand_on_foot(outline, end, spec, tolerance);
    }
  }
  // The inside is on the left of an anticlockwise outline. A straight one has the outside there.
  outline.reversed = (enclosed_area(outline) > tolerance * tolerance) != curve.inside;
  if (outline.reversed) {
    std::reverse(outline.points.begin(), outline.points.end());
    std::swap(outline.feet[0], outline.feet[1]);
  }
  return placed;
}

}  // namespace overwave::curve
