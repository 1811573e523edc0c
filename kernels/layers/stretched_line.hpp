// A perfectly matched layer that is exact for the discrete scheme, along one line through it.
//
// A step is a polynomial in the undivided second differences X along the axes. The layer replaces
// each by a stretched one that has the same plane waves in the box, so its face reflects nothing,
// whatever the polynomial. Each cell is a linear element with the midpoint rule, after Guddati and
// Lim (Int. J. Numer. Meth. Engng 66, 2006), and is stretched by s = kappa + sigma / (alpha +
// d/dt).
//
// A `Value` is a number, a register of neighbouring lines, or a complex pair of either.
#pragma once

#include "core/limits.hpp"
#include "core/weights.hpp"
#include "kernels/kokkos.hpp"

namespace overwave {

template <class T>
struct Pair {
  T real, imaginary;

  KOKKOS_FORCEINLINE_FUNCTION Pair operator+(const Pair& b) const {
    return {real + b.real, imaginary + b.imaginary};
  }
  KOKKOS_FORCEINLINE_FUNCTION Pair operator-(const Pair& b) const {
    return {real - b.real, imaginary - b.imaginary};
  }
  template <class S>
  KOKKOS_FORCEINLINE_FUNCTION Pair operator*(const Pair<S>& b) const {
    return {real * b.real - imaginary * b.imaginary, real * b.imaginary + imaginary * b.real};
  }
  template <class S>
  KOKKOS_FORCEINLINE_FUNCTION Pair operator*(const S& b) const {
    return {real * b, imaginary * b};
  }
};

/// A cell lies between the nodes c and c + 1, and node 0 is the layer's face. With a for the
/// stretched difference of v, and s for the part of the stretch that acts at once,
///   f = s (a(c) + a(c + 1)) / 4 + F,    g = (v(c + 1) - v(c) + (a(c + 1) - a(c)) / 4 - G) / s.
/// At each node f + g of the cell behind equals g - f of the cell ahead. That is a tridiagonal
/// system for a, whose factors these are. The memories F and G follow from the trapezoid rule.
template <class Number>
struct CellFactors {
  Number inverse_stretch;
  Number lower, upper, inverse_pivot;
  Number decay;       ///< of both memories in a step
  Number mean_gain;   ///< of F, from a(c) + a(c + 1)
  Number gain;        ///< of G, from g
  Number slope_gain;  ///< of G, from a(c + 1) - a(c)
};

/// The values on a line, going outwards. It starts Order / 2 nodes before the face.
template <class Value>
struct Line {
  static constexpr int margin = highest_order / 2;
  static constexpr int longest = (margin + limits::matched_cells + 15) / 16 * 16;

  Value at[longest + 2 * margin];

  KOKKOS_FORCEINLINE_FUNCTION Value& operator[](int n) { return at[margin + n]; }
  KOKKOS_FORCEINLINE_FUNCTION const Value& operator[](int n) const { return at[margin + n]; }

  /// Beyond the far end it is zero. Before its start any values would do, since the plain and the
  /// stretched terms agree there, and a mirror image lets a difference end at once.
  template <int Reach>
  KOKKOS_FORCEINLINE_FUNCTION void extend(int length) {
    OVERWAVE_UNROLL
    for (int n = 0; n < Reach; ++n) {
      (*this)[-1 - n] = (*this)[n];
      (*this)[length + n] = Value{};
    }
  }
};

/// The weight of X^power in h^2 d2/dx2, whose first p / 2 terms are the difference of order p.
KOKKOS_FORCEINLINE_FUNCTION constexpr double series_weight(int power) {
  double weight = 1;
  for (int n = 1; n < power; ++n) weight *= -1.0 * n * n / ((2 * n + 1) * (2 * n + 2));
  return weight;
}

/// Calls take(n, a) with the stretched difference a of v at each node, from the far end inwards.
/// `memory` has `mean(c)` and `slope(c)` for F and G, and `keep(c, F, G)` for their next values.
template <int Face, class Value, class Number, class Memory, class Take>
KOKKOS_FORCEINLINE_FUNCTION void stretched_difference(const CellFactors<Number>* factors, int cells,
                                                      const Memory& memory, const Line<Value>& v,
                                                      const Take& take) {
  Line<Value> eliminated, slopes;
  Value here = v[Face], behind = here - v[Face - 1], sum{};
  for (int c = 0; c < cells; ++c) {
    const Value next = v[Face + c + 1], mean = memory.mean(c);
    const Value slope = ((next - here) - memory.slope(c)) * factors[c].inverse_stretch;
    eliminated[c] = sum = ((slope - mean) - behind) - sum * factors[c].lower;
    slopes[c] = slope;
    behind = slope + mean;
    here = next;
  }
  Value outer{};
  for (int c = cells - 1; c >= 0; --c) {
    const CellFactors<Number>& f = factors[c];
    const Value inner = eliminated[c] * f.inverse_pivot - outer * f.upper;
    memory.keep(c, memory.mean(c) * f.decay + (inner + outer) * f.mean_gain,
                memory.slope(c) * f.decay + slopes[c] * f.gain + (outer - inner) * f.slope_gain);
    take(Face + c, outer = inner);
  }
  Value ahead = v[Face] - v[Face - 1];
  OVERWAVE_UNROLL
  for (int n = Face - 1; n >= 0; --n) {
    behind = n > 0 ? v[n] - v[n - 1] : Value{};
    take(n, ahead - behind);
    ahead = behind;
  }
}

/// The terms of a step that hold the second difference X along a line: P u + Q t + mu Q Q u, where
/// P and Q are the differences of the order and of its inner order. Both lines must be extended.
template <int Order, class Real, class Value, class Scale>
class LineTerms {
 public:
  static constexpr int face = Order / 2, radius = Order / 4;

  KOKKOS_FORCEINLINE_FUNCTION LineTerms(const Line<Value>& u, const Line<Value>& t, const Scale& mu)
      : u_(u), t_(t), mu_(mu) {}

  /// As the layer takes them, by Horner's rule in Order / 2 uses of X, each with memory_of(use). It
  /// calls take(n, terms), and before that inner(n, Q u).
  template <class Number, class MemoryOf, class Inner, class Take>
  KOKKOS_FORCEINLINE_FUNCTION void stretched(const CellFactors<Number>* factors, int cells,
                                             const MemoryOf& memory_of, const Inner& inner,
                                             const Take& take) const {
    const auto use = [&](int number, const Line<Value>& v, const auto& each) {
      stretched_difference<face>(factors, cells, memory_of(number), v, each);
    };
    const Scale second = mu_ + Real(series_weight(2));
    Line<Value> last;
    last[face + cells] = Value{};
    if constexpr (Order == 4) {
      use(0, u_, [&](int n, const Value& once) {
        inner(n, once);
        last[n] = (u_[n] + t_[n]) + once * second;
      });
    } else if constexpr (Order == 8) {
      constexpr double q = series_weight(2);
      const Scale third = mu_ * Real(2 * q) + Real(series_weight(3));
      const Scale fourth = mu_ * Real(q * q) + Real(series_weight(4));
      Line<Value> once, v;
      once[face + cells] = v[face + cells] = Value{};
      use(0, u_, [&](int n, const Value& a) { once[n] = a; });
      use(1, once, [&](int n, const Value& twice) {
        inner(n, once[n] + twice * Real(q));
        v[n] = u_[n] * second + t_[n] * Real(q) + once[n] * third + twice * fourth;
      });
      use(2, v, [&](int n, const Value& a) { last[n] = (u_[n] + t_[n]) + a; });
    }
    use(face - 1, Order == 2 ? u_ : last, take);
  }

  /// As the box's kernel takes them, whose stencil passes the far end.
  class Plain {
   public:
    KOKKOS_FORCEINLINE_FUNCTION explicit Plain(const LineTerms& terms) : terms_(terms) {
      constexpr auto outer = centred_weights<Order>(2);
      OVERWAVE_UNROLL
      for (int m = 1; m <= face; ++m) {
        double square = 0;
        OVERWAVE_UNROLL
        for (int j = -radius; j <= radius; ++j) square += inner_weight(j) * inner_weight(m - j);
        weights_[m - 1] = terms.mu_ * Real(square) + Real(outer.of[m]);
      }
    }

    KOKKOS_FORCEINLINE_FUNCTION Value operator()(int n) const {
      const Line<Value>& u = terms_.u_;
      // Each term vanishes on a constant, as in that kernel, or rounding would reflect long waves.
      const Value twice = u[n] + u[n];
      Value sum = radius > 0 ? inner(terms_.t_, n) : Value{};
      OVERWAVE_UNROLL
      for (int m = 1; m <= face; ++m) sum += ((u[n - m] + u[n + m]) - twice) * weights_[m - 1];
      return sum;
    }

    /// Q v
    KOKKOS_FORCEINLINE_FUNCTION static Value inner(const Line<Value>& v, int n) {
      Value sum = v[n] * Real(inner_weight(0));
      OVERWAVE_UNROLL
      for (int m = 1; m <= radius; ++m) sum += (v[n - m] + v[n + m]) * Real(inner_weight(m));
      return sum;
    }

   private:
    KOKKOS_FORCEINLINE_FUNCTION static constexpr double inner_weight(int m) {
      constexpr auto weights = centred_weights<inner_order<Order>>(2);
      return radius > 0 && m >= -radius && m <= radius ? weights.of[m < 0 ? -m : m] : 0;
    }

    const LineTerms& terms_;
    Scale weights_[face];
  };

 private:
  const Line<Value>&u_, &t_;
  Scale mu_;
};

}  // namespace overwave
