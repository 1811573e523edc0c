#include "geometry/outline/polyline.hpp"

#include <fmt/format.h>

#include <tuple>
#include <utility>

namespace overwave::curve {

Bounds bounds_of(const Points& points) {
  Bounds bounds;
  for (const Point z : points) bounds.add(z);
  return bounds;
}

double signed_area(const Points& points) {
  double sum = 0;
  for (int k = 2; k < count(points); ++k) {
    sum += cross(points[k - 1] - points[0], points[k] - points[0]);
  }
  return sum / 2;
}

double perimeter(const Points& points, bool closed) {
  double sum = closed ? std::abs(points.back() - points.front()) : 0;
  for (int k = 1; k < count(points); ++k) sum += std::abs(points[k] - points[k - 1]);
  return sum;
}

Points without_repeats(const Points& points) {
  const double tolerance = 1e-9 * bounds_of(points).diagonal();
  Points kept;
  for (const Point z : points) {
    if (kept.empty() || std::abs(z - kept.back()) > tolerance) kept.push_back(z);
  }
  return kept;
}

double distance_to_segment(Point z, Point a, Point b) {
  const double along = a == b ? 0 : std::clamp(dot(z - a, b - a) / std::norm(b - a), 0.0, 1.0);
  return std::sqrt(std::norm(z - a - along * (b - a)));
}

std::string place(Point z) {
  const auto tidy = [&](double x) { return std::abs(x) <= 1e-10 * std::abs(z) ? 0 : x; };
  return fmt::format("({:.10g}, {:.10g})", tidy(z.real()), tidy(z.imag()));
}

Polyline::Polyline(Points points, bool closed) : points_(std::move(points)), closed_(closed) {
  if (closed_) points_.push_back(points_.front());
  const int segments = count(points_) - 1;
  while (leaves_ < segments) leaves_ *= 2;
  tree_.resize(std::size_t{2} * leaves_);
  for (int segment = 0; segment < segments; ++segment) {
    for (int node = leaves_ + segment; node > 0; node /= 2) {
      tree_[node].add(points_[segment]);
      tree_[node].add(points_[segment + 1]);
    }
  }
}

double Polyline::distance(Point z) const {
  double nearest = Bounds::far;
  approach(1, z, nearest);
  return nearest;
}

void Polyline::approach(int node, Point z, double& nearest) const {
  if (node >= leaves_) {
    const int segment = node - leaves_;
    nearest = std::min(nearest, distance_to_segment(z, points_[segment], points_[segment + 1]));
    return;
  }
  const auto squared_gap = [&](int child) {
    const Point below = tree_[child].min - z;
    const Point above = z - tree_[child].max;
    const double x = std::max({below.real(), above.real(), 0.0});
    const double y = std::max({below.imag(), above.imag(), 0.0});
    return std::pair(x * x + y * y, child);
  };
  const auto left = squared_gap(2 * node);
  const auto right = squared_gap(2 * node + 1);
  for (const auto& [gap, child] : {std::min(left, right), std::max(left, right)}) {
    if (gap < nearest * nearest) approach(child, z, nearest);
  }
}

std::optional<Point> Polyline::crossing() const { return crossing(1, 1); }

std::optional<Point> Polyline::crossing(int first, int second) const {
  if (!tree_[first].meets(tree_[second])) return std::nullopt;
  if (first >= leaves_) return segment_crossing(first - leaves_, second - leaves_);
  for (const int a : {2 * first, 2 * first + 1}) {
    for (const int b : {2 * second, 2 * second + 1}) {
      if (a > b) continue;
      if (const auto found = crossing(a, b)) return found;
    }
  }
  return std::nullopt;
}

std::optional<Point> Polyline::segment_crossing(int first, int second) const {
  if (first == second) return std::nullopt;
  const Point a = points_[first];
  const Point b = points_[first + 1];
  const Point c = points_[second];
  const Point d = points_[second + 1];
  if (second == first + 1 || (closed_ && first == 0 && second + 2 == count(points_))) {
    const bool doubles_back = pi - std::abs(turn(b - a, d - c)) < 1e-12;
    if (!doubles_back) return std::nullopt;
    return second == first + 1 ? b : a;
  }
  const double tolerance = 1e-12 * tree_[1].diagonal();
  for (const Point end : {a, b}) {
    if (distance_to_segment(end, c, d) <= tolerance) return end;
  }
  for (const Point end : {c, d}) {
    if (distance_to_segment(end, a, b) <= tolerance) return end;
  }
  const double side_a = cross(d - c, a - c);
  const double side_b = cross(d - c, b - c);
  if (side_a * side_b >= 0 || cross(b - a, c - a) * cross(b - a, d - a) >= 0) return std::nullopt;
  return a + side_a / (side_a - side_b) * (b - a);
}

double last_digit(const Points& points) {
  for (int decimals = 0; decimals <= 8; ++decimals) {
    const double scale = std::pow(10.0, decimals);
    const auto is_whole = [&](double x) { return std::abs(std::remainder(x * scale, 1)) < 1e-6; };
    if (std::all_of(points.begin(), points.end(),
                    [&](Point z) { return is_whole(z.real()) && is_whole(z.imag()); })) {
      return 1 / scale;
    }
  }
  return 0;
}

// Douglas and Peucker's algorithm, which also halves each run that is longer than the limit.
Points thinned(const Points& points, double round_off, double spacing) {
  const double longest = std::min(150 * round_off, spacing);
  const double tolerance = std::min(1.5 * round_off, spacing / 20);
  std::vector<bool> kept(points.size(), true);
  std::vector<std::pair<int, int>> runs{{0, count(points) - 1}};
  while (!runs.empty()) {
    const auto [first, last] = runs.back();
    runs.pop_back();
    if (last - first < 2) continue;
    int farthest = first;
    double deviation = -1;
    for (int k = first + 1; k < last; ++k) {
      const double distance = distance_to_segment(points[k], points[first], points[last]);
      if (distance > deviation) std::tie(farthest, deviation) = std::pair(k, distance);
    }
    const double chord = std::abs(points[last] - points[first]);
    if (deviation <= tolerance && chord <= longest) {
      std::fill(kept.begin() + first + 1, kept.begin() + last, false);
      continue;
    }
    // The farthest point may be next to an end time after time, which would take quadratic work.
    const bool at_farthest = deviation > tolerance && last - first < 4096;
    const int split = at_farthest ? farthest : (first + last) / 2;
    runs.emplace_back(first, split);
    runs.emplace_back(split, last);
  }
  Points found;
  for (int k = 0; k < count(points); ++k) {
    if (kept[k]) found.push_back(points[k]);
  }
  return count(found) > 3 ? found : points;
}

}  // namespace overwave::curve
