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

namespace detail {

/// A test for `Varying` at each node would keep a CPU's loop out of its SIMD registers.
template <int Dim, GridKind Kind, bool Varying, class Real>
struct EnergyDensity {
  Coefficients<Real> table;
  Input<Real> squared_speed, current, previous;
  double lag;

  KOKKOS_FORCEINLINE_FUNCTION double operator()(const Row& row, int i) const {
    const double centre = at(row, i, 0, 0);
    const double velocity = current(row.in(i)) - previous(row.in(i));
    double density = velocity * velocity;
    if constexpr (Varying) density /= squared_speed(row.in(i));
    CoefficientsAt<Dim, Kind, Real, int> c{table, row, row.column(i)};
    OVERWAVE_UNROLL
    for (int k = 0; k < Dim; ++k) {
      const double ahead = at(row, i, k, 1) - centre;
      const double behind = centre - at(row, i, k, -1);
      density += c.second(k) * 0.5 * (ahead * ahead + behind * behind);
      OVERWAVE_UNROLL
      for (int l = 0; l < (Kind == GridKind::skewed ? k : 0); ++l) {
        density += c.cross(k, l) * 0.25 * (ahead + behind) * (at(row, i, l, 1) - at(row, i, l, -1));
      }
    }
    return density * c.volume();
  }

  KOKKOS_FORCEINLINE_FUNCTION double at(const Row& row, int i, int axis, int by) const {
    const int slot = row.in(i) + by * (axis == 0 ? 1 : row.in.stride[axis - 1]);
    return (1 - lag) * current(slot) + lag * previous(slot);
  }
};

}  // namespace detail

/// The energy of the paper's (85): dt^2 times the integral of u_t^2 / s + c^2 |grad u|^2, with s
/// the square of the relative speed, which is empty if it is 1. The gradient is that of current +
/// lag * (previous - current); a lag of 1/2 centres it on the velocity.
template <int Dim, GridKind Kind, class Real, class Shape>
double scaled_energy(const Space& space, const BasicIterationSpace<Shape>& nodes,
                     Coefficients<Real> table, Input<Real> squared_speed, Input<Real> current,
                     Input<Real> previous, double lag) {
  if constexpr (Kind == GridKind::box) {
    if (squared_speed.size() > 0) {
      return sum_over("overwave::energy", space, nodes,
                      detail::EnergyDensity<Dim, Kind, true, Real>{table, squared_speed, current,
                                                                   previous, lag});
    }
  }
  return sum_over("overwave::energy", space, nodes,
                  detail::EnergyDensity<Dim, Kind, false, Real>{table, {}, current, previous, lag});
}

}  // namespace overwave
