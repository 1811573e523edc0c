#pragma once

#include "geometry/outline/point.hpp"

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

}  // namespace overwave::curve
