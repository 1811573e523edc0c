#pragma once

#include <limits>

#include "kernels/coefficients.hpp"
#include "kernels/differences.hpp"
#include "kernels/loops.hpp"

namespace overwave {

inline constexpr double largest_double = std::numeric_limits<double>::max();

/// |value|, and the largest double for NaN, so that a maximum cannot miss it.
KOKKOS_FORCEINLINE_FUNCTION double magnitude(double value) {
  const double size = fabs(value);
  return size < largest_double ? size : largest_double;
}

template <class Real, class Shape>
double max_abs(const Space& space, const BasicRuns<Shape>& runs, Values<Real> u) {
  return max_over(
      "overwave::max_abs", space, runs,
      KOKKOS_LAMBDA(int at, const PatchInfo&) { return magnitude(u(at)); });
}

/// The largest |u - (a v + b w)|.
template <class Real, class Shape>
double max_difference(const Space& space, const BasicRuns<Shape>& runs, Values<Real> u, double a,
                      Input<Real> v, double b, Input<Real> w) {
  return max_over(
      "overwave::max_difference", space, runs, KOKKOS_LAMBDA(int at, const PatchInfo&) {
        return magnitude(u(at) - (a * v(at) + b * w(at)));
      });
}

/// dt^2 times the integral of u_t^2 / s + c^2 |grad u|^2, with s the square of the relative speed,
/// which is empty if it is 1. The gradient is that of
/// current + lag * (previous - current); a lag of 1/2 centres it on the velocity.
template <int Dim, GridKind Kind, class Real, class Shape>
double scaled_energy(const Space& space, const BasicRuns<Shape>& runs, Coefficients<Real> c,
                     Input<Real> squared_speed, Input<Real> current, Input<Real> previous,
                     double lag) {
  return sum_over(
      "overwave::energy", space, runs, KOKKOS_LAMBDA(int at, const PatchInfo& patch) {
        constexpr CoefficientRows row{Dim};
        constexpr bool box = Kind == GridKind::box;
        const auto u = [&](int slot) { return (1 - lag) * current(slot) + lag * previous(slot); };
        const int column = at + patch.shift;
        const double velocity = current(at) - previous(at);
        double density = velocity * velocity;
        if (box && squared_speed.size() > 0) density /= squared_speed(at);
        OVERWAVE_UNROLL
        for (int k = 0; k < Dim; ++k) {
          const double ahead = u(at + patch.step(k)) - u(at);
          const double behind = u(at) - u(at - patch.step(k));
          density += (box ? patch.in_double.second[k] : c(row.second(k), column)) * 0.5 *
                     (ahead * ahead + behind * behind);
          OVERWAVE_UNROLL
          for (int l = 0; l < (Kind == GridKind::skewed ? k : 0); ++l) {
            density += c(row.cross(k, l), column) * 0.25 * (ahead + behind) *
                       (u(at + patch.step(l)) - u(at - patch.step(l)));
          }
        }
        return density * (box ? patch.volume : c(row.volume(), column));
      });
}

}  // namespace overwave
