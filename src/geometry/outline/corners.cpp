#include "geometry/outline/corners.hpp"

#include <algorithm>

namespace overwave::curve {
namespace {

/// A regular polygon of up to 12 sides stays a polygon; with more it is taken for a circle.
constexpr double polygon_turning = 29 * degree;
constexpr int polygon_points = 10;  ///< no more than these are never a smooth shape

double curvature(const Vertices& vertices, int k) {
  return 2 * std::abs(vertices.turning(k)) /
         (std::abs(vertices.edge(k - 1)) + std::abs(vertices.edge(k)));
}

/// The turning builds up towards point k from both sides, as at the nose of a coarse airfoil.
bool is_tight_bend(const Vertices& vertices, int k) {
  const double turning = vertices.turning(k);
  const auto builds_up = [&](int step) {
    const double share = vertices.turning(k + step) / turning;
    return share > 0.1 && share < 0.8 &&
           curvature(vertices, k + step) > 1.3 * curvature(vertices, k + 2 * step);
  };
  return std::abs(turning) < 120 * degree && builds_up(-1) && builds_up(1);
}

bool is_kink(const Vertices& vertices, int k) {
  const double turning = std::abs(vertices.turning(k));
  const double before = std::abs(vertices.turning(k - 1));
  const double after = std::abs(vertices.turning(k + 1));
  if (turning > 60 * degree) return !is_tight_bend(vertices, k);
  const double flatter_side = std::min(std::max(before, std::abs(vertices.turning(k - 2))),
                                       std::max(after, std::abs(vertices.turning(k + 2))));
  if (turning > 20 * degree && turning > 12 * flatter_side) return true;
  if (turning > 10 * degree && turning > 4 * std::max(before, after)) return true;
  return turning > 0.5 * degree && turning > 50 * std::max(before, after);
}

/// Edge k is long and runs into a finely sampled bend, whose curvature would make it bulge.
bool is_straight_run(const Vertices& vertices, int k) {
  const double length = std::abs(vertices.edge(k));
  const auto meets_bend = [&](int end, int next, int next_edge) {
    const double bend = curvature(vertices, next);
    // The nose of a coarse airfoil also follows a longer edge, but is no circular arc.
    const bool is_arc = std::abs(curvature(vertices, 2 * next - end) - bend) < 0.1 * bend;
    return length > (is_arc ? 3 : 6) * std::abs(vertices.edge(next_edge)) && bend * length > 0.5 &&
           bend > 4 * curvature(vertices, end);
  };
  const double neighbour = std::max(std::abs(vertices.edge(k - 1)), std::abs(vertices.edge(k + 1)));
  return length > 12 * neighbour || meets_bend(k, k - 1, k - 1) || meets_bend(k + 1, k + 2, k + 1);
}

/// Whether the points strictly between two others are too few, sharp or erratic for a smooth side.
bool is_polygonal(const Vertices& vertices, int first, int last) {
  int sharp = 0;
  int zigzags = 0;
  for (int k = first + 1; k < last; ++k) {
    if (std::abs(vertices.turning(k)) > polygon_turning) ++sharp;
    const double turning = vertices.turning(k);
    const double next = vertices.turning(k + 1);
    if (turning * next < 0 && std::abs(turning - next) > polygon_turning) ++zigzags;
  }
  const int between = last - first - 1;
  return between < 5 || 2 * sharp > between || 3 * zigzags > between;
}

}  // namespace

Point Vertices::edge(int k) const {
  const int from = closed ? wrap(k, size()) : std::clamp(k, 0, size() - 2);
  return points[wrap(from + 1, size())] - points[from];
}

std::vector<std::pair<int, int>> Vertices::sides() const {
  std::vector<int> breaks;
  for (int k = 0; k < size(); ++k) {
    if (corner[k] || (!closed && (k == 0 || k == size() - 1))) breaks.push_back(k);
  }
  if (closed && !breaks.empty()) breaks.push_back(breaks.front() + size());
  std::vector<std::pair<int, int>> found;
  for (int k = 1; k < count(breaks); ++k) found.emplace_back(breaks[k - 1], breaks[k]);
  return found;
}

void find_corners(Vertices& vertices) {
  const int size = vertices.size();
  for (int k = 0; k < size; ++k) {
    if (size <= polygon_points || is_kink(vertices, k)) vertices.corner[k] = true;
    if ((vertices.closed || k + 1 < size) && is_straight_run(vertices, k)) {
      vertices.corner[k] = true;
      vertices.corner[wrap(k + 1, size)] = true;
    }
  }
  auto sides = vertices.sides();
  if (sides.empty()) sides.emplace_back(-1, size);
  for (const auto& [first, last] : sides) {
    if (!is_polygonal(vertices, first, last)) continue;
    for (int k = first + 1; k < last; ++k) vertices.corner[wrap(k, size)] = true;
  }
}

void merge_close_corners(Vertices& vertices, double gap) {
  const int size = vertices.size();
  const auto point = [&](int k) -> Point& { return vertices.points[wrap(k, size)]; };
  std::vector<bool> dropped(size, false);
  for (const auto& [first, last] : vertices.sides()) {
    const double base = std::abs(point(last) - point(first));
    if (last != first + 1 || base >= gap || dropped[first]) continue;
    // Points near the base go too, or moving its ends would leave a kink beside them.
    const Point middle = (point(first) + point(last)) / 2.0;
    const auto next_kept = [&](int k, int step) {
      while (!vertices.corner[wrap(k, size)] && std::abs(point(k) - middle) < 8 * base) k += step;
      return k;
    };
    const int before = next_kept(first - 1, -1);
    const int after = next_kept(last + 1, 1);
    if (after - before >= size || std::abs(point(after) - point(before)) < 1.2 * base) continue;
    if (dropped[wrap(before, size)] || dropped[wrap(after, size)]) continue;
    for (int k = before + 1; k < after; ++k) dropped[wrap(k, size)] = k != last;
    point(last) = middle;
  }
  Vertices kept;
  for (int k = 0; k < size; ++k) {
    if (dropped[k]) continue;
    kept.points.push_back(vertices.points[k]);
    kept.corner.push_back(vertices.corner[k]);
  }
  if (kept.size() >= 3) vertices = kept;
}

}  // namespace overwave::curve
