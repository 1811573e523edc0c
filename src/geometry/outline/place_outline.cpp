#include "geometry/outline/place_outline.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/files/text_file.hpp"
#include "core/limits.hpp"
#include "geometry/grid_draft.hpp"
#include "geometry/outline/polyline.hpp"

namespace overwave::curve {
namespace {

Point placement(const CurveSpec& curve) {
  return curve.scale * std::polar(1.0, curve.rotate * degree);
}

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

/// The area between the outline and its chord, or the two walls that it stands on.
double enclosed_area(const Outline& outline) {
  Points polygon = outline.points;
  const auto& [first, last] = outline.feet;
  if (first && last && std::abs(cross(first->direction, last->direction)) > 1e-6) {
    const double along = last->height(first->origin) / cross(first->direction, last->direction);
    polygon.push_back(first->origin + along * first->direction);
  }
  return signed_area(polygon);
}

}  // namespace

Points naca_section(const std::string& digits) {
  const double camber = (digits[0] - '0') / 100.0;
  const double crest = (digits[1] - '0') / 10.0;
  const double thickness = std::stoi(digits.substr(2)) / 100.0;

  constexpr int points_per_surface = 200;
  Points points;
  for (int k = 0; k <= 2 * points_per_surface; ++k) {
    const double x = (1 + std::cos(pi * k / points_per_surface)) / 2;
    const double half =
        5 * thickness *
        (0.2969 * std::sqrt(x) - x * (0.1260 + x * (0.3516 - x * (0.2843 - x * 0.1036))));
    // The camber line is two parabolas that meet at the crest.
    const double span = x < crest ? crest : 1 - crest;
    const double from_crest = (x - crest) / span;
    const Point on_camber(x, camber * (1 - from_crest * from_crest));
    const Point normal(2 * camber * from_crest / span, 1);
    points.push_back(on_camber +
                     (k < points_per_surface ? half : -half) * normal / std::abs(normal));
  }
  return points;
}

Outline given_outline(const GridSpec& spec, const CurveSpec& curve,
                      std::vector<std::string>& warnings) {
  Points points;
  for (const Vec3& x : curve.points) points.push_back(to_point(x));
  if (!curve.naca.empty()) points = naca_section(curve.naca);
  if (!curve.file.empty()) {
    points = parse_outline(read_text_file(curve.file, spec.origin, limits::table_bytes), curve.file,
                           warnings);
  }
  const double round_off = std::abs(curve.scale) * last_digit(points);
  for (Point& z : points) z = to_point(curve.center) + placement(curve) * z;
  const Bounds bounds = bounds_of(points);
  const double magnitude = std::max(std::abs(bounds.min), std::abs(bounds.max));
  if (!(magnitude < 1e30 && bounds.diagonal() > std::max(1e-30, 1e-9 * magnitude))) {
    throw grid_error(spec, "its outline has no size that can be computed with",
                     "Check its points, `scale` and `center`.");
  }
  return {without_repeats(points), round_off, true, false, {}, {}, 0};
}

PlacedOutline place_outline(Outline given, const GridSpec& spec, const CurveSpec& curve,
                            const Domain& domain) {
  PlacedOutline placed{std::move(given), {}};
  Outline& outline = placed.outline;
  Points& points = outline.points;
  const double tolerance = 1e-6 * bounds_of(points).diagonal();
  const bool repeats_first = std::abs(points.back() - points.front()) <= tolerance;
  const bool names_ends = spec.walls.count("start") + spec.walls.count("end") > 0;
  outline.closed =
      curve.closed.value_or(repeats_first || !(names_ends || ends_on_walls(points, domain)));
  if (outline.closed && repeats_first) points.pop_back();
  check_simple(outline, spec, curve);

  if (!outline.closed) placed.end_walls = set_on_walls(outline, spec, domain);
  // The inside is on the left of an anticlockwise outline. A straight one has the outside there.
  outline.reversed = (enclosed_area(outline) > tolerance * tolerance) != curve.inside;
  if (outline.reversed) {
    std::reverse(outline.points.begin(), outline.points.end());
    std::swap(outline.feet[0], outline.feet[1]);
    std::swap(outline.onward[0], outline.onward[1]);
  }
  return placed;
}

}  // namespace overwave::curve
