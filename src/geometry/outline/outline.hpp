#pragma once

#include <array>
#include <optional>
#include <string>

#include "geometry/outline/point.hpp"

namespace overwave::curve {

/// A checked outline in its place in the domain, ordered so that the waves are on its left.
struct Outline {
  Points points;         ///< distinct; a closed outline does not repeat its first
  double round_off = 0;  ///< of the given coordinates
  bool closed = true;
  bool reversed = false;  ///< the user listed the points the other way
  /// The flat walls that an open outline's first and last points stand on; unset for a free end.
  std::array<std::optional<Line>, 2> feet;
  /// The direction in which a free end goes on, where that is not the one it has.
  std::array<std::optional<Point>, 2> onward;
  double snapped = 0;  ///< how far an end was moved to lie on a wall
};

/// Thrown where a shape cannot be gridded at the spacing tried.
struct GridFailure {
  std::string cause;
  Point where;
};

}  // namespace overwave::curve
