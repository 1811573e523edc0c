#include "geometry/outline/smooth_outline.hpp"

#include <algorithm>

namespace overwave::curve {
namespace {

/// Quintics keep a finely sampled shape to sixth order, but overshoot between coarse points.
int spline_order(const Vertices& vertices, int first, int last, bool periodic) {
  for (int k = periodic ? first : first + 1; k < last; ++k) {
    const double ratio = std::abs(vertices.edge(k)) / std::abs(vertices.edge(k - 1));
    const double turning = std::abs(vertices.turning(k));
    const bool uneven = std::max(ratio, 1 / ratio) > 3.5;
    if (turning > (uneven ? 5 : periodic ? 35 : 15) * degree) return 3;
  }
  return 5;
}

double arc_length(const Spline& spline, double from, double to) {
  const auto speed = [&](double x) {
    return std::abs(spline.expand((from + to) / 2 + x * (to - from) / 2)[1]);
  };
  const double node = std::sqrt(0.6);
  return (to - from) * (5 * speed(-node) + 8 * speed(0) + 5 * speed(node)) / 18;
}

/// Chord lengths would limit the spline to fourth order, so it is refitted by its own arc length.
SmoothOutline::Side fit_side(const Vertices& vertices, int first, int last, bool periodic) {
  Points points;
  std::vector<double> knots;
  for (int k = first; k <= last; ++k) {
    points.push_back(vertices.points[wrap(k, vertices.size())]);
    knots.push_back(k == first ? 0 : knots.back() + std::abs(vertices.edge(k - 1)));
  }
  const int order = spline_order(vertices, first, last, periodic);
  const auto fit = [&] {
    if (!periodic) return Spline(knots, points, order);
    return Spline::periodic({knots.begin(), knots.end() - 1}, points, order, knots.back());
  };
  for (int pass = 0; pass < 2; ++pass) {
    const Spline spline = fit();
    const std::vector<double> old = knots;
    for (int k = 1; k < count(knots); ++k) {
      knots[k] = knots[k - 1] + arc_length(spline, old[k - 1], old[k]);
    }
  }
  return {fit(), knots, first, std::nullopt, 0};
}

Fillet join(const SmoothOutline::Side& before, const SmoothOutline::Side& after,
            const Rounding& rounding) {
  const Point corner = after.spline(0);
  const double end = before.knots.back();
  const auto turning = [&](double cut) {
    return turn(corner - before.spline(end - cut), after.spline(cut) - corner);
  };
  return fit_fillet(turning, 0.495 * std::min(end, after.knots.back()), rounding);
}

}  // namespace

SmoothOutline::SmoothOutline(const Vertices& vertices, const Rounding& rounding)
    : closed_(vertices.closed) {
  for (const auto& [first, last] : vertices.sides()) {
    sides_.push_back(fit_side(vertices, first, last, false));
  }
  const int sides = count(sides_);
  for (int k = closed_ ? 0 : 1; k < sides; ++k) {
    sides_[k].fillet = join(sides_[wrap(k - 1, sides)], sides_[k], rounding);
  }
  if (sides_.empty()) sides_.push_back(fit_side(vertices, 0, vertices.size(), true));
  for (int k = 0; k < count(sides_); ++k) {
    Side& side = sides_[k];
    side.start = length_;
    length_ += side.bend() + side.knots.back() - side.cut() - sides_[(k + 1) % sides_.size()].cut();
  }
}

const SmoothOutline::Side& SmoothOutline::side_at(double parameter) const {
  return *(std::upper_bound(sides_.begin() + 1, sides_.end(), parameter,
                            [](double x, const Side& side) { return x < side.start; }) -
           1);
}

Point SmoothOutline::position(double parameter) const {
  if (closed_) parameter -= length_ * std::floor(parameter / length_);
  const Side& side = side_at(parameter);
  const double along = parameter - side.start;
  if (!side.fillet || along >= side.bend()) return side.spline(along - side.bend() + side.cut());
  const Side& before = &side == sides_.data() ? sides_.back() : *(&side - 1);
  const double back = side.fillet->advance(side.bend() - along);
  return before.spline(before.knots.back() - back) - side.spline(0) +
         side.spline(side.fillet->advance(along));
}

double SmoothOutline::parameter_of(int vertex) const {
  const Side& side = *std::find_if(sides_.rbegin(), sides_.rend(),
                                   [&](const Side& each) { return each.first <= vertex; });
  if (vertex == side.first) return side.start + side.bend() / 2;
  return side.start + side.bend() - side.cut() + side.knots[vertex - side.first];
}

CellSizes SmoothOutline::resolving_steps(double from, double to, double spacing) const {
  constexpr double radians_per_step = 0.12;
  constexpr double steps_per_fillet = 24;
  CellSizes steps{{}, {}, closed_};
  double reach = spacing;
  for (double at = from;;) {
    const Side& side = side_at(at);
    const double along = at - side.start;
    double size = spacing;
    if (side.fillet && along <= side.bend()) {
      size = std::min(side.bend() / steps_per_fillet, 2 * radians_per_step * side.fillet->radius());
    } else {
      const auto [value, tangent, bend] = side.spline.expand(along - side.bend() + side.cut());
      size = radians_per_step * std::norm(tangent) / (std::abs(bend) + 1e-300);
    }
    steps.at.push_back(at);
    steps.size.push_back(std::clamp(size, 1e-6 * spacing, spacing));
    if (at >= to) break;
    // Probes stop at every point, so that none steps over a small feature.
    const auto knot = std::upper_bound(side.knots.begin(), side.knots.end(),
                                       along - side.bend() + side.cut() + 1e-7 * spacing);
    reach = std::min(2 * reach, steps.size.back() / 2);
    double next = std::min(at + reach, &side == &sides_.back() ? to : (&side + 1)->start);
    if (knot != side.knots.end())
      next = std::min(next, side.start + side.bend() - side.cut() + *knot);
    at = std::min(next, to);
  }
  limit_growth(steps, 0.12);
  return steps;
}

}  // namespace overwave::curve
