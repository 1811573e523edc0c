// The stencils of the scheme, each written once.
//
// A formula reads a grid function `u` round one node: `u.value()` is its value there, and
// `u.moved(axis, by)` is the same function round a neighbour. The value may be a number, as in a
// GPU kernel, or a SIMD register of consecutive nodes (kernels/nodes.hpp). Applied to unit
// impulses, the same formulas give the rows of matrices (discrete/operator_rows.cpp).
#pragma once

#include <cmath>

#include "core/weights.hpp"

namespace overwave {

template <class U>
OVERWAVE_FORMULA auto both_sides(const U& u, int axis, int by) {
  return u.moved(axis, by).value() + u.moved(axis, -by).value();
}

// The differences are undivided. Each term of the first two vanishes on a constant, whatever the
// rounding of its weight.

template <int Order, class U>
OVERWAVE_FORMULA auto first_difference(const U& u, int axis) {
  using Real = typename U::Real;
  constexpr auto weights = centred_weights<Order>(1);
  auto sum = Real(weights.of[1]) * (u.moved(axis, 1).value() - u.moved(axis, -1).value());
  OVERWAVE_UNROLL
  for (int m = 2; m <= Order / 2; ++m) {
    sum += Real(weights.of[m]) * (u.moved(axis, m).value() - u.moved(axis, -m).value());
  }
  return sum;
}

template <int Order, class U>
OVERWAVE_FORMULA auto second_difference(const U& u, int axis) {
  using Real = typename U::Real;
  constexpr auto weights = centred_weights<Order>(2);
  const auto twice = Real(2) * u.value();
  auto sum = Real(weights.of[1]) * (both_sides(u, axis, 1) - twice);
  OVERWAVE_UNROLL
  for (int m = 2; m <= Order / 2; ++m)
    sum += Real(weights.of[m]) * (both_sides(u, axis, m) - twice);
  return sum;
}

/// (-D+ D-)^(Order / 2 + 1)
template <int Order, class U>
OVERWAVE_FORMULA auto upwind_difference(const U& u, int axis) {
  using Real = typename U::Real;
  constexpr auto weights = even_difference_weights<Order / 2 + 1>();
  auto sum = Real(weights.of[0]) * u.value();
  OVERWAVE_UNROLL
  for (int m = 1; m <= Order / 2 + 1; ++m) sum += Real(weights.of[m]) * both_sides(u, axis, m);
  return sum;
}

/// The first difference of u along an axis, as a grid function.
template <int Order, class U>
struct Slope {
  using Real = typename U::Real;
  U u;
  int axis;

  OVERWAVE_FORMULA Slope moved(int along, int by) const { return {u.moved(along, by), axis}; }
  OVERWAVE_FORMULA auto value() const { return first_difference<Order>(u, axis); }
};

/// L_p u, the paper's (14) on a box and (42) to (47) on a curved grid. The coefficients `c` give
/// second(k); first(k) if `C::has_first`; cross(k, l) if `C::has_cross`; and with `scaled` a factor
/// that all of these share.
template <int Dim, int Order, class C, class U>
OVERWAVE_FORMULA auto laplacian(const C& c, const U& u) {
  decltype(u.value()) sum{};
  OVERWAVE_UNROLL
  for (int k = 0; k < Dim; ++k) {
    auto along = c.second(k) * second_difference<Order>(u, k);
    if constexpr (C::has_first) along += c.first(k) * first_difference<Order>(u, k);
    sum += along;
    if constexpr (C::has_cross) {
      OVERWAVE_UNROLL
      for (int l = 0; l < k; ++l)
        sum += c.cross(k, l) * first_difference<Order>(Slope<Order, U>{u, l}, k);
    }
  }
  return c.scaled(sum);
}

/// L_2 u as a grid function, for coefficients that can be `moved` too.
template <int Dim, class C, class U>
struct SecondOrderLaplacian {
  using Real = typename U::Real;
  C c;
  U u;

  OVERWAVE_FORMULA SecondOrderLaplacian moved(int axis, int by) const {
    return {c.moved(axis, by), u.moved(axis, by)};
  }
  OVERWAVE_FORMULA auto value() const { return laplacian<Dim, 2>(c, u); }
};

/// The upwind dissipation Q_p w of the paper's (22) and (48), with its factor in `c.damping(k)`.
/// Curved grids, for which `C::has_viscosity`, add -v L_2 w.
template <int Dim, int Order, class C, class U>
OVERWAVE_FORMULA auto dissipation(const C& c, const U& w) {
  decltype(w.value()) sum{};
  if constexpr (C::has_viscosity) sum = -c.viscosity() * laplacian<Dim, 2>(c, w);
  OVERWAVE_UNROLL
  for (int k = 0; k < Dim; ++k) sum += c.damping(k) * upwind_difference<Order>(w, k);
  return sum;
}

/// What a grid's Laplacian needs: constants for a box, arrays for a curved grid, and cross terms
/// too if its lines are skewed.
enum class GridKind { box, orthogonal, skewed };

/// constant + linear L_p + square L_2 L_2, where each L includes (c dt)^2. Both sides of every
/// time scheme have this form.
struct StepPolynomial {
  double constant = 0, linear = 0, square = 0;

  /// From u, L_p u and L_2 L_2 u.
  template <class Value>
  Value of(const Value& u, const Value& once, const Value& twice) const {
    return constant * u + linear * once + square * twice;
  }
};

/// The right side of an explicit step. At fourth order in time it is the paper's (6), cut off after
/// dt^4.
constexpr StepPolynomial modified_equation(const Accuracy& accuracy) {
  return {0, 1, accuracy.time == 4 ? 1.0 / 12 : 0};
}

/// The CFL number up to which explicit steps are stable, where the right side takes four times the
/// sawtooth wave from itself.
inline double explicit_limit(const Accuracy& accuracy) {
  double sawtooth = 0;
  for (int m = -accuracy.space / 2; m <= accuracy.space / 2; ++m) {
    sawtooth += (m % 2 == 0 ? -1 : 1) * centred_weight(accuracy.space, 2, m);
  }
  const double square = 16 * modified_equation(accuracy).square;
  const double squared_limit = 8 / (sawtooth + std::sqrt(sawtooth * sawtooth - 16 * square));
  return std::sqrt(std::round(1e12 * squared_limit) / 1e12);  // so that a limit of 1 is exact
}

}  // namespace overwave
