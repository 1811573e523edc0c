#pragma once

#include <array>
#include <vector>

#include "geometry/outline/outline.hpp"

namespace overwave::curve {

/// An interpolating spline with not-a-knot ends, continued past them by its end polynomials.
class Spline {
 public:
  static constexpr int max_degree = 5;

  /// `x` rises strictly. `order`, the odd degree, is lowered if there are too few values for it.
  Spline(const std::vector<double>& x, const Points& values, int order);

  /// The spline that gains `jump` in each `period`. The closing value is not repeated in `values`.
  static Spline periodic(const std::vector<double>& x, const Points& values, int order,
                         double period, Point jump = 0);

  /// The value and its first two derivatives.
  std::array<Point, 3> expand(double x) const;
  Point operator()(double x) const { return expand(x)[0]; }

  /// The values at 0, step, 2 step, ...: quicker than one search for each.
  Points sample(double step, int samples) const;

 private:
  std::vector<double> starts_;                            ///< of the pieces
  std::vector<std::array<Point, max_degree + 1>> terms_;  ///< in powers of x - start
};

}  // namespace overwave::curve
