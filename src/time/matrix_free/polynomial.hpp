// A step of Z = -dt^2 L takes f(Z) U from the second difference, and is stable while 0 < f < 4. For
// the exact one, f(z) = 2 - 2 cos(sqrt z). The polynomial here agrees with that up to z^2, and then
// levels off near 2.2, much as the rational function of the paper's implicit step does.
#pragma once

#include <vector>

#include "discrete/subdomain.hpp"

namespace overwave {

/// f(z) = z - z^2 / 12 + z^3 q(z), for z from 0 to `largest`.
struct StepSeries {
  /// For grids of up to this CFL number.
  explicit StepSeries(double cfl);

  double largest;
  std::vector<double> coefficients;  ///< of q, in Chebyshev polynomials of 1 - 2 z / largest
};

/// The Laplacians that a step applies, at that CFL number.
int polynomial_degree(double cfl);

/// The points at which q acts. Without it the others are stable, and keep the explicit step.
Region stiff_points(const Subdomain& local);

}  // namespace overwave
