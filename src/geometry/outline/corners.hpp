#pragma once

#include <functional>
#include <optional>

#include "geometry/outline/spline.hpp"

namespace overwave::curve {

/// The points of an outline, and where its smooth sides meet. The waves are on its left.
struct Vertices {
  Points points;
  std::vector<bool> corner;
  bool closed = true;

  int size() const { return count(points); }
  /// From point k to the next. An open outline repeats its end edges.
  Point edge(int k) const;
  /// The angle through which the outline turns at point k: positive where it is concave.
  double turning(int k) const { return turn(edge(k - 1), edge(k)); }
  /// The points from each corner or end to the next, as first and last indices. On a closed
  /// outline the last may pass the size, and there are no sides if there are no corners.
  std::vector<std::pair<int, int>> sides() const;
};

/// Adds to the corners already marked. A corner is a point that no smooth curve through its
/// neighbours would pass: see docs/outlines.md for the rules.
void find_corners(Vertices& vertices);

/// Replaces by one corner each pair closer than `gap` from which the sides spread apart, such as a
/// trailing edge that is all but closed. Closed outlines only.
void merge_close_corners(Vertices& vertices, double gap);

/// What decides how far corners are rounded.
struct Rounding {
  double spacing = 0;
  std::optional<double> radius;  ///< the user's `corner_radius`
  bool denoise = true;
};

/// A bend that replaces a corner. Its curvature rises from zero and falls back as (1 - x^2)^6, so
/// the wall stays smooth enough for a fourth-order scheme.
class Fillet {
 public:
  /// `turning` is the corner's angle, positive if concave; `cut` the length taken from each side.
  Fillet(double turning, double cut);

  double turning() const { return turning_; }
  double cut() const { return cut_; }
  double length() const { return length_; }
  /// The least radius of curvature.
  double radius() const;

  /// The point `along` the bend is the corner plus its displacements along the two sides. This is
  /// the distance along the side after the corner; at length() - along, along the side before it.
  double advance(double along) const;

 private:
  double turning_, cut_;
  Spline shape_;  ///< `advance` for a bend of unit length
  double length_;
};

/// The fillet for a corner. `turning(cut)` is the angle between the chords to the points at that
/// distance along the two sides, and `max_cut` is what the sides can spare.
Fillet fit_fillet(const std::function<double(double)>& turning, double max_cut,
                  const Rounding& rounding);

}  // namespace overwave::curve
