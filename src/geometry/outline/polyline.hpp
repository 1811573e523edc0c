#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <string>

#include "geometry/outline/outline.hpp"

namespace overwave::curve {

/// An axis-aligned rectangle, empty until a point is added.
struct Bounds {
  static constexpr double far = std::numeric_limits<double>::infinity();
  Point min{far, far}, max{-far, -far};

  void add(Point z) {
    min = {std::min(min.real(), z.real()), std::min(min.imag(), z.imag())};
    max = {std::max(max.real(), z.real()), std::max(max.imag(), z.imag())};
  }
  Bounds grown(double margin) const {
    return {min - Point(margin, margin), max + Point(margin, margin)};
  }
  bool meets(const Bounds& other) const {
    return min.real() <= other.max.real() && other.min.real() <= max.real() &&
           min.imag() <= other.max.imag() && other.min.imag() <= max.imag();
  }
  bool contains(Point z) const { return meets({z, z}); }
  double diagonal() const { return std::abs(max - min); }
};

Bounds bounds_of(const Points& points);

/// Of the polygon that joins the last point to the first; positive if it runs anticlockwise.
double signed_area(const Points& points);

double perimeter(const Points& points, bool closed);

/// Drops each point that repeats the one before it.
Points without_repeats(const Points& points);

double distance_to_segment(Point z, Point a, Point b);

/// "(0.5, 1.25)", for messages.
std::string place(Point z);

/// Straight segments through at least two points, with a tree of bounding boxes for searches.
class Polyline {
 public:
  Polyline(Points points, bool closed);

  double distance(Point z) const;

  /// A place where two segments cross or touch, other than neighbours at their shared end.
  std::optional<Point> crossing() const;

 private:
  /// Node n has the children 2n and 2n + 1; segment s is the node leaves_ + s.
  void approach(int node, Point z, double& nearest) const;
  std::optional<Point> crossing(int first, int second) const;
  std::optional<Point> segment_crossing(int first, int second) const;

  Points points_;  ///< the first is repeated at the end if closed
  bool closed_;
  int leaves_ = 1;
  std::vector<Bounds> tree_;
};

/// The place value of the last decimal that any coordinate uses; 0 if they have full precision.
double last_digit(const Points& points);

/// Drops points so close together that `round_off` would make corners of them. Those kept are at
/// most `spacing` apart where the given ones were, and none dropped is far from their polygon.
Points thinned(const Points& points, double round_off, double spacing);

}  // namespace overwave::curve
