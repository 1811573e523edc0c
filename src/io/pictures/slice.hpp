#pragma once

#include <vector>

#include "overset/overset_grid.hpp"

namespace overwave {

/// A rectangle of space, normal to one axis and cut into square pixels. In 1D it is one row.
struct Slice {
  int across = 0, up = 1;  ///< the axes of space that it spans
  Vec3 corner;             ///< lowest along both
  double pixel_size = 1;
  int columns = 1, rows = 1;
  bool close_up = false;  ///< of a part of the first slice

  int normal() const { return 3 - across - up; }
  /// A plane of symmetry runs through nodes; lifting it keeps rounding from choosing their side.
  double level() const { return corner[normal()] + 1e-4 * pixel_size; }
  int pixels() const { return columns * rows; }

  /// Row 0 is the lowest.
  Vec3 pixel_centre(int column, int row) const {
    Vec3 x = corner;
    x[across] += (column + 0.5) * pixel_size;
    if (rows > 1) x[up] += (row + 0.5) * pixel_size;
    return x;
  }
};

/// Where the edges of a polygon cross the plane on which coordinate `normal` is `level`.
template <class Corners>
std::vector<Vec3> crossings_of(const Corners& corners, int normal, double level) {
  std::vector<Vec3> crossings;
  for (std::size_t edge = 0; edge < corners.size(); ++edge) {
    const Vec3 &a = corners[edge], &b = corners[(edge + 1) % corners.size()];
    if ((a[normal] < level) == (b[normal] < level)) continue;
    crossings.push_back(a + (level - a[normal]) / (b[normal] - a[normal]) * (b - a));
  }
  return crossings;
}

/// What a picture shows: the whole domain, which in 3D is three slices through its smallest body
/// or its middle, then a close-up of that body if it would be too small to see.
std::vector<Slice> choose_slices(const OversetGrid& overset);

}  // namespace overwave
