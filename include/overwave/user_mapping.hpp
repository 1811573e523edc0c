#pragma once

#include <array>
#include <functional>
#include <map>
#include <string>

namespace overwave {

/// The shape of a grid of type "mapped": a smooth, unfolded map from the unit square or cube into
/// space. Its sides are imin (r[0] = 0), imax, jmin, ..., kmax. An axis whose two ends coincide is
/// periodic.
struct UserMapping {
  using Point = std::array<double, 3>;  ///< the last part is zero in 2D

  int dimension = 2;
  /// Called during set-up, from one thread, with 0 <= r <= 1. Every rank must give the same result.
  std::function<Point(const Point& r)> position;
};

/// By the name of the grid.
using UserMappings = std::map<std::string, UserMapping>;

}  // namespace overwave
