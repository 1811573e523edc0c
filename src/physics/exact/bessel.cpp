#include "physics/exact/bessel.hpp"

#include <algorithm>
#include <boost/math/special_functions/bessel.hpp>
#include <cmath>
#include <exception>
#include <limits>

#include "core/vec3.hpp"

namespace overwave {
namespace {

using InDouble = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
constexpr double max_order = 1e5;  // the cost of an evaluation grows with the order

/// libm is several times quicker than Boost, but has whole orders only.
template <class Whole, class Fractional>
double of_any_order(double order, double x, Whole whole, Fractional fractional) {
  if (!(std::abs(order) <= max_order) || !std::isfinite(x)) return not_a_number;
  if (order == std::rint(order)) return whole(static_cast<int>(order), x);
  try {
    return fractional(order, x);
  } catch (const std::exception&) {
    return not_a_number;
  }
}

/// x^l / (2l + 1)!! times a series whose terms fall from the first when x^2 <= 4l + 6.
double spherical_series(int order, double x) {
  double term = 1;
  for (int l = 1; l <= order; ++l) term *= x / (2 * l + 1);
  double sum = term;
  for (int n = 1; std::abs(term) > 1e-17 * std::abs(sum); ++n) {
    term *= -x * x / (2.0 * n * (2 * (order + n) + 1));
    sum += term;
  }
  return sum;
}

}  // namespace

double bessel_j(double order, double x) {
  return of_any_order(order, x, ::jn, [](double v, double z) {
    return boost::math::cyl_bessel_j(v, z, InDouble());
  });
}

double bessel_y(double order, double x) {
  return of_any_order(order, x, ::yn, [](double v, double z) {
    return boost::math::cyl_neumann(v, z, InDouble());
  });
}

double spherical_bessel_j(int order, double x) {
  if (x * x <= 4 * order + 6) return spherical_series(order, x);
  if (x < order) return std::sqrt(pi / (2 * x)) * bessel_j(order + 0.5, x);
  // The upward recurrence is stable while l <= x.
  double below = std::cos(x) / x;
  double current = std::sin(x) / x;
  for (int l = 0; l < order; ++l) {
    const double above = (2 * l + 1) / x * current - below;
    below = current;
    current = above;
  }
  return current;
}

double bessel_j_slope(int order, double x) {
  return order / x * bessel_j(order, x) - bessel_j(order + 1, x);
}

double spherical_bessel_j_slope(int order, double x) {
  return order / x * spherical_bessel_j(order, x) - spherical_bessel_j(order + 1, x);
}

double bessel_zero(const std::function<double(int, double)>& f, int order, int count) {
  // No positive zero lies below the order, and neighbouring zeros are more than 1 apart.
  const auto negative = [&](double x) { return f(order, x) < 0; };
  double high = std::max(order, 1);
  for (int found = 0; found < count; high += 1) {
    if (negative(high) != negative(high + 1)) ++found;
  }
  double low = high - 1;
  for (int halving = 0; halving < std::numeric_limits<double>::digits; ++halving) {
    const double middle = (low + high) / 2;
    (negative(middle) == negative(low) ? low : high) = middle;
  }
  return (low + high) / 2;
}

}  // namespace overwave
