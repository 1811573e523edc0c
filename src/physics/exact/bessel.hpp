// Bessel functions that never throw: they give NaN where they are not real.
#pragma once

#include <functional>

namespace overwave {

double bessel_j(double order, double x);
double bessel_y(double order, double x);

/// The spherical function j_l(x), for x >= 0.
double spherical_bessel_j(int order, double x);

/// The derivatives in x of J_m and j_l, for x > 0.
double bessel_j_slope(int order, double x);
double spherical_bessel_j_slope(int order, double x);

/// The `count`-th positive zero of `f`, which is one of the functions J_m, j_l or their slopes.
double bessel_zero(const std::function<double(int, double)>& f, int order, int count);

}  // namespace overwave
