// The operations of formulas on ranges of values. They tell where a formula is sure to be small.
#pragma once

#include "core/formula/operations.hpp"

namespace overwave {

/// Holds a value, up to the rounding of the library's functions. If an end is not finite, nothing
/// is known, and the value may even be NaN.
struct Interval {
  double low, high;

  OVERWAVE_FORMULA static Interval anything() { return {-HUGE_VAL, HUGE_VAL}; }

  /// The ends may come in either order.
  OVERWAVE_FORMULA static Interval between(double a, double b) {
    if (!is_finite(a) || !is_finite(b)) return anything();
    return a < b ? Interval{a, b} : Interval{b, a};
  }

  OVERWAVE_FORMULA bool known() const { return is_finite(low) && is_finite(high); }
  OVERWAVE_FORMULA bool holds_zero() const { return low <= 0 && high >= 0; }
  OVERWAVE_FORMULA bool is_zero() const { return low == 0 && high == 0; }

  /// The largest size of a value.
  OVERWAVE_FORMULA double size() const { return known() ? ::fmax(-low, high) : HUGE_VAL; }

  OVERWAVE_FORMULA Interval sizes() const {
    return {holds_zero() ? 0 : ::fmin(::fabs(low), ::fabs(high)), size()};
  }

  OVERWAVE_FORMULA Interval joined(const Interval& other) const {
    if (!known() || !other.known()) return anything();
    return {::fmin(low, other.low), ::fmax(high, other.high)};
  }
};

OVERWAVE_FORMULA Interval compare(Op op, const Interval& a, const Interval& b) {
  if (!a.known() || !b.known()) return {0, 1};
  if (op == Op::equal) {
    return {a.low == b.high && a.high == b.low ? 1.0 : 0.0,
            a.low <= b.high && b.low <= a.high ? 1.0 : 0.0};
  }
  const bool ties = op == Op::at_most;
  return {a.high < b.low || (ties && a.high == b.low) ? 1.0 : 0.0,
          a.low < b.high || (ties && a.low == b.high) ? 1.0 : 0.0};
}

OVERWAVE_FORMULA Interval operate(Op op, Interval a, Interval b, const Interval& c) {
  if (op == Op::select) return a.is_zero() ? c : a.known() && !a.holds_zero() ? b : b.joined(c);
  if (op == Op::less || op == Op::at_most || op == Op::equal) return compare(op, a, b);
  if (op == Op::chain && (a.is_zero() || b.is_zero())) return {0, 0};
  const bool binary = operand_count(op) == 2;
  if (!a.known() || (binary && !b.known())) return Interval::anything();
  if (op == Op::sin || op == Op::cos) return {-1, 1};
  if (op == Op::atan2) return {-3.15, 3.15};
  if (op == Op::tan || (op == Op::divide && b.holds_zero())) return Interval::anything();
  if (op == Op::pow && a.low <= 0) {
    // A negative base is real only under a whole exponent, and zero is a pole of negative ones.
    const bool whole = b.low == b.high && b.low == ::floor(b.low);
    if ((a.low < 0 && !whole) || (a.holds_zero() && b.low <= 0)) return Interval::anything();
    if (whole && ::fmod(b.low, 2.0) == 0) a = a.sizes();
  }
  if (op == Op::square || op == Op::abs || op == Op::cosh || op == Op::hypot) a = a.sizes();
  if (op == Op::hypot) b = b.sizes();

  // What is left is monotonic in each operand, so that its extremes lie at the corners.
  Interval range{};
  for (int corner = 0; corner < (binary ? 4 : 2); ++corner) {
    const double value =
        operate(op, corner % 2 == 0 ? a.low : a.high, corner < 2 ? b.low : b.high, 0.0);
    range = (corner == 0 ? Interval{value, value} : range).joined({value, value});
  }
  return range;
}

}  // namespace overwave
