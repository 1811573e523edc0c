#pragma once

#include "geometry/outline/corners.hpp"

namespace overwave::curve {

/// The rounded outline, sampled at the whole values of a parameter t that resolves it. Nothing
/// finer than these samples survives. An open wall is continued by reflection at both ends, which
/// makes its speed and curvature periodic too.
struct Wall {
  bool closed = true;
  Points points;  ///< at t = 0, 1, ..., both ends included
  Spline position;

  /// Over one period of t, the closing value not repeated: |dz/dt| and the direction of dz/dt.
  std::vector<double> speed, angle;
  double turning = 0;  ///< what `angle` gains in a period
  double length = 0;   ///< of a period

  /// The length of straight wall added past each free end, for the lines that overlap there.
  std::array<double, 2> extension{};

  std::vector<Fillet> fillets;
  double area = 0;        ///< signed, if closed
  double moved = 0;       ///< the farthest that any given point lies from the wall
  bool fixed = true;      ///< its shape does not depend on the spacing
  bool denoised = false;  ///< wiggles far below the spacing were smoothed

  int intervals() const { return count(points) - 1; }
};

/// Throws GridFailure if the smooth wall crosses itself or needs too many samples.
Wall make_wall(const Outline& outline, const Rounding& rounding);

}  // namespace overwave::curve
