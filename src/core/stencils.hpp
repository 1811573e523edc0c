// The stencils of the scheme, each written once.
//
// A formula reads a grid function `u` round one node: `u.value()` is its value there, and
// `u.moved(axis, by)` is the same function round a neighbour. The value may be a number, as in a
// GPU kernel, or a SIMD register of consecutive nodes (kernels/nodes.hpp). Applied to unit
// impulses, the same formulas give the rows of matrices (discrete/operator_rows.cpp).
#pragma once

#include <cmath>

#include "core/vec3.hpp"
#include "core/weights.hpp"

namespace overwave {

template <class U>
OVERWAVE_FORMULA auto both_sides(const U& u, int axis, int by) {
  return u.moved(axis, by).value() + u.moved(axis, -by).value();
}

/// Keeps a value in a register. Otherwise GCC loads it again for each difference that uses it, and
/// the curved kernels wait on loads.
template <bool Shared = true, class Value>
OVERWAVE_FORMULA Value held(Value value) {
#if defined(__AVX__) && !defined(__CUDACC__) && !defined(__HIPCC__)
  if constexpr (Shared && sizeof(Value) >= 32 && sizeof(Value) <= __BIGGEST_ALIGNMENT__)
    asm("" : "+v"(value));
#endif
  return value;
}

/// An undivided centred difference of a first or second derivative, over the weight of its
/// outermost nodes. That factor is applied once, to the sum over all axes. Each term vanishes on a
/// constant, whatever the rounding of its weight. `Shared` nodes are read by another difference
/// too.
template <int Order, int Derivative, bool Shared = true, class U>
OVERWAVE_FORMULA auto unscaled_difference(const U& u, int axis) {
  using Real = typename U::Real;
  constexpr auto weights = centred_weights<Order>(Derivative);
  const auto term = [&](int m) {
    const auto ahead = held<Shared>(u.moved(axis, m).value());
    const auto behind = held<Shared>(u.moved(axis, -m).value());
    return Derivative == 1 ? ahead - behind : (ahead + behind) - Real(2) * held(u.value());
  };
  auto sum = term(Order / 2);
  OVERWAVE_UNROLL
  for (int m = 1; m < Order / 2; ++m) sum += Real(weights.of[m] / weights.of[Order / 2]) * term(m);
  return sum;
}

/// (-D+ D-)^power, with the power that goes with the order.
template <int Order, class U>
OVERWAVE_FORMULA auto upwind_difference(const U& u, int axis) {
  using Real = typename U::Real;
  constexpr auto weights = even_difference_weights<upwind_power<Order>>();
  // The viscosity of a curved grid reads the nearest nodes too.
  auto sum =
      Real(weights.of[0]) * held(u.value()) +
      Real(weights.of[1]) * (held(u.moved(axis, 1).value()) + held(u.moved(axis, -1).value()));
  OVERWAVE_UNROLL
  for (int m = 2; m <= upwind_power<Order>; ++m)
    sum += Real(weights.of[m]) * both_sides(u, axis, m);
  return sum;
}

/// The unscaled first difference of u along an axis, as a grid function.
template <int Order, class U>
struct Slope {
  using Real = typename U::Real;
  U u;
  int axis;

  OVERWAVE_FORMULA Slope moved(int along, int by) const { return {u.moved(along, by), axis}; }
  OVERWAVE_FORMULA auto value() const { return unscaled_difference<Order, 1>(u, axis); }
};

/// L_p u, the paper's (14) on a box and (42) to (47) on a curved grid. The coefficients `c` give
/// second(k); first(k) if `C::has_first`; cross(k, l) if `C::has_cross`; and with `scaled` a factor
/// that all of these share.
template <int Dim, int Order, class C, class U>
OVERWAVE_FORMULA auto laplacian(const C& c, const U& u) {
  using Real = typename U::Real;
  constexpr auto first_scale = Real(centred_weight(Order, 1, Order / 2));
  constexpr auto second_scale = Real(centred_weight(Order, 2, Order / 2));
  decltype(u.value()) seconds{}, firsts{}, crosses{};
  OVERWAVE_UNROLL
  for (int k = 0; k < Dim; ++k) {
    seconds += c.second(k) * unscaled_difference<Order, 2, C::has_first>(u, k);
    if constexpr (C::has_first) firsts += c.first(k) * unscaled_difference<Order, 1>(u, k);
    if constexpr (C::has_cross) {
      OVERWAVE_UNROLL
      for (int l = 0; l < k; ++l)
        crosses += c.cross(k, l) * unscaled_difference<Order, 1>(Slope<Order, U>{u, l}, k);
    }
  }
  auto sum = second_scale * seconds;
  if constexpr (C::has_cross) firsts += first_scale * crosses;
  if constexpr (C::has_first) sum += first_scale * firsts;
  return c.scaled(sum);
}

/// L_p u in a medium whose density varies, on a grid whose lines meet at right angles. Each edge
/// has a conductance: c.conductance(k) is that of the edge ahead, as a grid function. Nodes further
/// apart are joined by the edges between them in series. That keeps the order in a smooth medium,
/// and the operator symmetric and of one sign at any jump.
///
/// The nearest neighbours are read from `near`. If that is u + v / `nearest_weight`, the result is
/// L_p u + L_2 v.
template <int Dim, int Order, class C, class U, class Near>
OVERWAVE_FORMULA auto edge_laplacian(const C& c, const U& u, const Near& near) {
  using Real = typename U::Real;
  constexpr auto weights = centred_weights<Order>(2);
  const auto here = u.value(), middle = near.value();
  decltype(u.value()) sum{};
  OVERWAVE_UNROLL
  for (int k = 0; k < Dim; ++k) {
    const auto edges = c.conductance(k);
    auto ahead = edges.value(), behind = edges.moved(k, -1).value();
    auto own =
        ahead * (near.moved(k, 1).value() - middle) + behind * (near.moved(k, -1).value() - middle);
    OVERWAVE_UNROLL
    for (int m = 2; m <= Order / 2; ++m) {
      const auto weight = Real(m * weights.of[m] / weights.of[1]);
      const auto next = edges.moved(k, m - 1).value(), last = edges.moved(k, -m).value();
      const auto front = ahead + next, back = behind + last;
      // One division serves both sides, and the farthest one takes its weight too.
      const auto inverse = (m == Order / 2 ? weight : Real(1)) / (front * back);
      ahead = (ahead * next) * (back * inverse);
      behind = (behind * last) * (front * inverse);
      const auto forwards = u.moved(k, m).value() - here, backwards = u.moved(k, -m).value() - here;
      own = m == Order / 2 ? own + ahead * forwards + behind * backwards
                           : own + weight * (ahead * forwards + behind * backwards);
    }
    sum = k == 0 ? own : sum + own;
  }
  return (Real(weights.of[1]) * c.inverse_mass()) * sum;
}

template <int Dim, int Order, class C, class U>
OVERWAVE_FORMULA auto edge_laplacian(const C& c, const U& u) {
  return edge_laplacian<Dim, Order>(c, u, u);
}

template <int Order>
inline constexpr double nearest_weight = centred_weights<Order>(2).of[1];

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

/// The self-adjoint L_p u away from walls: the sum of d_k (g_kl d_l u), over the mass. c.flux(k, l)
/// is the grid function g_kl. These are the rows of discrete/self_adjoint/rows.hpp, multiplied out.
template <int Dim, int Order, bool Skewed, class C, class U>
OVERWAVE_FORMULA auto conservative_laplacian(const C& c, const U& u) {
  using Real = typename U::Real;
  constexpr auto first = centred_weights<Order>(1);
  decltype(u.value()) straight{}, crossed{};
  OVERWAVE_UNROLL
  for (int k = 0; k < Dim; ++k) {
    OVERWAVE_UNROLL
    for (int way = -1; way <= 1; way += 2) {
      const auto b = [&](int by) { return c.flux(k, k).moved(k, way * by).value(); };
      const auto rise = [&](int by) { return u.moved(k, way * by).value() - u.value(); };
      if constexpr (Order == 2) {
        straight += (b(0) + b(1)) * rise(1);
      } else {
        straight += (Real(3) * (b(0) + b(1)) + (b(-1) + b(2))) * rise(1) +
                    (b(1) - Real(0.75) * (b(0) + b(2))) * rise(2);
      }
      OVERWAVE_UNROLL
      for (int l = 0; l < (Skewed ? Dim : 0); ++l) {
        if (l == k) continue;
        OVERWAVE_UNROLL
        for (int m = 1; m <= Order / 2; ++m) {
          crossed += Real(way * first.of[m]) * c.flux(k, l).moved(k, way * m).value() *
                     unscaled_difference<Order, 1, false>(u.moved(k, way * m), l);
        }
      }
    }
  }
  return c.inverse_mass() *
         (Real(Order == 2 ? 1.0 / 2 : 1.0 / 6) * straight + Real(first.of[Order / 2]) * crossed);
}

/// The dissipation of a self-adjoint grid: the sum over axes of B^T damping B + F^T viscous F, over
/// the mass. B and F are the forward differences of the upwind power and of order 1. A difference
/// has its weight at its middle node, or at the one before its middle. It is zero if it passes a
/// wall.
template <int Dim, int Order, class C, class U>
OVERWAVE_FORMULA auto symmetric_dissipation(const C& c, const U& w) {
  constexpr int power = upwind_power<Order>;
  using Value = decltype(w.value());
  Value sum{};
  OVERWAVE_UNROLL
  for (int k = 0; k < Dim; ++k) {
    Value terms[2 * power + 1];
    OVERWAVE_UNROLL
    for (int n = 0; n <= 2 * power; ++n) terms[n] = w.moved(k, n - power).value();
    sum += c.viscous(k).moved(k, -1).value() * (terms[power] - terms[power - 1]) -
           c.viscous(k).value() * (terms[power + 1] - terms[power]);
    OVERWAVE_UNROLL
    for (int count = 2 * power; count > 0; --count) {
      const bool transposed = count <= power;
      OVERWAVE_UNROLL
      for (int n = 0; n < count; ++n) {
        terms[n] = transposed ? terms[n] - terms[n + 1] : terms[n + 1] - terms[n];
        if (count == power + 1) terms[n] *= c.damping(k).moved(k, n - power + power / 2).value();
      }
    }
    sum += terms[0];
  }
  return c.inverse_mass() * sum;
}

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

/// constant + linear L_p + square L_q L_q, where each L includes (c dt)^2 and q is the inner order.
/// Both sides of every time scheme have this form.
struct StepPolynomial {
  double constant = 0, linear = 0, square = 0;

  /// From u, L_p u and L_q L_q u.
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

/// What the undivided second difference takes from a wave of so many radians a cell.
inline double second_difference_symbol(int order, double phase) {
  double sum = 0;
  for (int m = 1; m <= order / 2; ++m)
    sum += 4 * centred_weight(order, 2, m) * std::pow(std::sin(m * phase / 2), 2);
  return sum;
}

/// The CFL number up to which explicit steps are stable, where the right side takes four times the
/// sawtooth wave from itself.
inline double explicit_limit(const Accuracy& accuracy) {
  const double sawtooth = second_difference_symbol(accuracy.space, pi);
  const double square = modified_equation(accuracy).square *
                        std::pow(second_difference_symbol(accuracy.inner, pi), 2);
  const double squared_limit = 8 / (sawtooth + std::sqrt(sawtooth * sawtooth - 16 * square));
  return std::sqrt(std::round(1e12 * squared_limit) / 1e12);  // so that a limit of 1 is exact
}

}  // namespace overwave
