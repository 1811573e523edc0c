#include "geometry/curve/wall.hpp"

#include <algorithm>
#include <numeric>

#include "geometry/outline/denoise.hpp"
#include "geometry/outline/polyline.hpp"
#include "geometry/outline/smooth_outline.hpp"

namespace overwave::curve {
namespace {

constexpr int padding = 64;
constexpr double extension_cells = 24;
constexpr double max_samples = 200'000;

using Mirrors = std::array<Line, 2>;

/// The points with `padding` more at each end, made by reflecting there again and again.
Points mirrored(const Points& points, const Mirrors& mirrors) {
  const int last = count(points) - 1;
  Points chain(points.size() + std::size_t{2} * padding);
  std::copy(points.begin(), points.end(), chain.begin() + padding);
  for (int k = 1; k <= padding; ++k) {
    chain[padding - k] = mirrors[0].mirror(chain[padding + k]);
    chain[padding + last + k] = mirrors[1].mirror(chain[padding + last - k]);
  }
  return chain;
}

/// An open outline between its mirror images. A free end first runs on straight.
Vertices open_vertices(Points points, const Outline& outline, double extension, Mirrors& mirrors) {
  for (const int end : {0, 1}) {
    if (const auto& foot = outline.feet[end]) {
      mirrors[end] = *foot;
      continue;
    }
    const Point tip = end == 0 ? points.front() : points.back();
    const Point edge = tip - points[end == 0 ? 1 : points.size() - 2];
    const Point onward = outline.onward[end].value_or(edge / std::abs(edge));
    mirrors[end] = {tip + extension * onward, Point(0, 1) * onward};
    points.insert(end == 0 ? points.begin() : points.end(), mirrors[end].origin);
  }
  Vertices vertices{mirrored(points, mirrors), {}, false};
  vertices.corner.assign(vertices.points.size(), false);
  for (const int step : {-1, 1}) {
    if (!outline.feet[0]) vertices.corner[padding + step] = true;
    if (!outline.feet[1]) vertices.corner[padding + count(points) - 1 + step] = true;
  }
  return vertices;
}

Points sample(const SmoothOutline& smooth, double from, double to, double spacing) {
  const CellSizes steps = smooth.resolving_steps(from, to, spacing);
  const double needed = cells_needed(steps);
  if (!(needed < max_samples)) {
    const auto finest = std::min_element(steps.size.begin(), steps.size.end());
    throw GridFailure{"the outline has too much fine detail",
                      smooth.position(steps.at[finest - steps.size.begin()])};
  }
  const int intervals = std::max(16, static_cast<int>(std::ceil(needed)));
  const Lines lines = spread_lines(steps, intervals, 0);
  Points points;
  for (int k = 0; k <= intervals; ++k) points.push_back(smooth.position(lines[k]));
  return points;
}

Spline through_samples(const Points& points, bool closed, const Mirrors& mirrors) {
  const int intervals = count(points) - 1;
  std::vector<double> t(closed ? intervals : intervals + 1 + 2 * padding);
  std::iota(t.begin(), t.end(), closed ? 0 : -padding);
  if (closed) return Spline::periodic(t, points, 5, intervals);
  return {t, mirrored(points, mirrors), 5};
}

void measure_directions(Wall& wall) {
  Point previous = 1;
  for (int k = 0; k <= wall.intervals(); ++k) {
    const Point tangent = wall.position.expand(k)[1];
    wall.speed.push_back(std::abs(tangent));
    wall.angle.push_back((k == 0 ? 0 : wall.angle.back()) + turn(previous, tangent));
    previous = tangent;
  }
  for (int k = wall.closed ? -1 : wall.intervals() - 1; k >= 0; --k) {
    wall.speed.push_back(wall.speed[k]);
    wall.angle.push_back(2 * wall.angle[wall.intervals()] - wall.angle[k]);
  }
  wall.turning = wall.angle.back() - wall.angle.front();
  wall.speed.pop_back();
  wall.angle.pop_back();
  wall.length = std::accumulate(wall.speed.begin(), wall.speed.end(), 0.0);
}

void compare_with_given(Wall& wall, const Points& given) {
  constexpr int parts = 16;
  const Points fine = wall.position.sample(1.0 / parts, parts * wall.intervals() + 1);
  wall.area = signed_area(fine);
  const Polyline line(fine, false);
  for (const Point z : given) wall.moved = std::max(wall.moved, line.distance(z));
}

/// Makes the sides near a place straight. False if they already are.
bool straighten_near(Vertices& vertices, Point where) {
  bool changed = false;
  for (int k = 0; k + (vertices.closed ? 0 : 1) < vertices.size(); ++k) {
    const Point from = vertices.points[k];
    const Point edge = vertices.edge(k);
    if (distance_to_segment(where, from, from + edge) > std::abs(edge) / 2) continue;
    for (const int end : {k, wrap(k + 1, vertices.size())}) {
      changed = changed || !vertices.corner[end];
      vertices.corner[end] = true;
    }
  }
  return changed;
}

}  // namespace

Wall make_wall(const Outline& outline, const Rounding& rounding) {
  const bool closed = outline.closed;
  const double extension = extension_cells * rounding.spacing;
  Mirrors mirrors{};
  const Points thin = thinned(outline.points, outline.round_off, rounding.spacing);
  const std::optional<Points> smoothed =
      rounding.denoise ? denoised(thin, closed, rounding.spacing) : std::nullopt;
  const Points& kept = smoothed ? *smoothed : thin;
  Vertices vertices = closed ? Vertices{kept, std::vector<bool>(kept.size())}
                             : open_vertices(kept, outline, extension, mirrors);
  find_corners(vertices);
  if (closed) merge_close_corners(vertices, rounding.spacing / 40);

  for (int attempt = 0;; ++attempt) {
    const SmoothOutline smooth(vertices, rounding);
    const double from = closed ? 0 : smooth.parameter_of(padding);
    const double to = closed ? smooth.length() : smooth.parameter_of(vertices.size() - 1 - padding);
    Points points = sample(smooth, from, to, rounding.spacing);
    points.front() = closed ? points.back() : mirrors[0].project(points.front());
    if (!closed) points.back() = mirrors[1].project(points.back());

    // Splines can overshoot across a thin edge that the given points keep apart.
    if (const auto crossing =
            Polyline({points.begin() + (closed ? 1 : 0), points.end()}, closed).crossing()) {
      if (attempt < 8 && straighten_near(vertices, *crossing)) continue;
      throw GridFailure{"the outline crosses itself once it is rounded", *crossing};
    }
    Wall wall{closed,
              points,
              through_samples(points, closed, mirrors),
              {},
              {},
              0,
              0,
              {extension, extension},
              {},
              0,
              0};
    wall.denoised = smoothed.has_value();
    wall.fixed = !wall.denoised;
    measure_directions(wall);
    for (const SmoothOutline::Side& side : smooth.sides()) {
      if (side.fillet && side.start + side.bend() > from && side.start < to) {
        wall.fillets.push_back(*side.fillet);
        if (!rounding.radius && std::abs(side.fillet->turning()) > degree) wall.fixed = false;
        // The bend into an extension belongs to the stated wall.
        const std::array tips{padding + 1, vertices.size() - 2 - padding};
        for (const int end : {0, 1}) {
          if (outline.onward[end] && side.first == tips[end] &&
              std::abs(side.fillet->turning()) > 1e-3)
            wall.extension[end] -= side.cut();
        }
      }
    }
    compare_with_given(wall, outline.points);
    wall.moved += outline.snapped;
    return wall;
  }
}

}  // namespace overwave::curve
