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
  int pixels() const { return columns * rows; }

  /// Row 0 is the lowest.
  Vec3 pixel_centre(int column, int row) const {
    Vec3 x = corner;
    x[across] += (column + 0.5) * pixel_size;
    if (rows > 1) x[up] += (row + 0.5) * pixel_size;
    return x;
  }
};

/// What a picture shows: the whole domain, which in 3D is three slices through its smallest body
/// or its middle, then a close-up of that body if it would be too small to see.
std::vector<Slice> choose_slices(const OversetGrid& overset);

}  // namespace overwave
