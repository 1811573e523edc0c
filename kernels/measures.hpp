#pragma once

#include <limits>

#include "kernels/loops.hpp"
#include "kernels/nodes.hpp"

namespace overwave {

inline constexpr double largest_double = std::numeric_limits<double>::max();

/// |value|, and the largest double for NaN, so that a maximum cannot miss it.
KOKKOS_FORCEINLINE_FUNCTION double magnitude(double value) {
  const double size = fabs(value);
  return size < largest_double ? size : largest_double;
}

template <class Real, class Shape>
double max_abs(const Space& space, const BasicIterationSpace<Shape>& nodes, Values<Real> u) {
  return max_over(
      "overwave::max_abs", space, nodes,
      KOKKOS_LAMBDA(const Row& row, int i) { return magnitude(u(row.in(i))); });
}

/// The energy of the paper's (85): dt^2 times the integral of u_t^2 / s + c^2 |grad u|^2, with s
/// the square of the relative speed, which is empty if it is 1. The gradient is that of current +
/// lag * (previous - current); a lag of 1/2 centres it on the velocity.
template <int Dim, GridKind Kind, class Real, class Shape>
double scaled_energy(const Space& space, const BasicIterationSpace<Shape>& nodes,
                     Coefficients<Real> table, Input<Real> squared_speed, Input<Real> current,
                     Input<Real> previous, double lag) {
  return sum_over(
      "overwave::energy", space, nodes, KOKKOS_LAMBDA(const Row& row, int i) {
        CoefficientsAt<Dim, Kind, Real, int> c{table, row, i};
        auto now = nodes_of(current, row.in, i);
        auto before = nodes_of(previous, row.in, i);
        const auto u = [&](int axis, int by) {
          return (1 - lag) * now.moved(axis, by).value() + lag * before.moved(axis, by).value();
        };
        const double velocity = now.value() - before.value();
        double density = velocity * velocity;
        if (Kind == GridKind::box && squared_speed.size() > 0) density /= squared_speed(row.in(i));
        OVERWAVE_UNROLL
        for (int k = 0; k < Dim; ++k) {
          const double ahead = u(k, 1) - u(k, 0);
          const double behind = u(k, 0) - u(k, -1);
          density += c.second(k) * 0.5 * (ahead * ahead + behind * behind);
          OVERWAVE_UNROLL
          for (int l = 0; l < (Kind == GridKind::skewed ? k : 0); ++l) {
            density += c.cross(k, l) * 0.25 * (ahead + behind) * (u(l, 1) - u(l, -1));
          }
        }
        return density * c.volume();
      });
}

}  // namespace overwave
