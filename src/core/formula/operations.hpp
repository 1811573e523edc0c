// The operations that formulas are made of, for the host and the device.
#pragma once

#include <cmath>
#include <cstdint>
#include <type_traits>

#include "core/portable.hpp"

namespace overwave {

// clang-format off
enum class Op : std::uint8_t {
  // These have no operands in a program. Only programs have `uniform`, and only formulas `call`.
  constant, input, uniform, call,
  // One operand:
  negate, square, abs, floor, round, sqrt, exp, log, log10, sin, cos, tan, asin, acos, atan,
  sinh, cosh, tanh, asinh, erf, erfc,
  // Two. `chain` is a product that is zero if either factor is, whatever the other.
  add, subtract, multiply, divide, chain, less, at_most, equal, pow, atan2, hypot,
  // Three: a != 0 ? b : c.
  select
};
// clang-format on

OVERWAVE_FORMULA constexpr int operand_count(Op op) {
  return op < Op::negate ? 0 : op < Op::add ? 1 : op < Op::select ? 2 : 3;
}

OVERWAVE_FORMULA bool is_finite(double value) { return ::fabs(value) < HUGE_VAL; }

/// With a constant `op`, this is just the one operation.
OVERWAVE_FORMULA double operate(Op op, double a, double b, double c) {
  // clang-format off
  switch (op) {
    case Op::negate: return -a;
    case Op::square: return a * a;
    case Op::abs: return a >= 0 ? a : -a;
    case Op::floor: return ::floor(a);
    case Op::round: return ::round(a);
    case Op::sqrt: return ::sqrt(a);
    case Op::exp: return ::exp(a);
    case Op::log: return ::log(a);
    case Op::log10: return ::log10(a);
    case Op::sin: return ::sin(a);
    case Op::cos: return ::cos(a);
    case Op::tan: return ::tan(a);
    case Op::asin: return ::asin(a);
    case Op::acos: return ::acos(a);
    case Op::atan: return ::atan(a);
    case Op::sinh: return ::sinh(a);
    case Op::cosh: return ::cosh(a);
    case Op::tanh: return ::tanh(a);
    case Op::asinh: return ::asinh(a);
    case Op::erf: return ::erf(a);
    case Op::erfc: return ::erfc(a);
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a * b;
    case Op::divide: return a / b;
    case Op::chain: return a == 0 || b == 0 ? 0 : a * b;
    case Op::less: return a < b ? 1 : 0;
    case Op::at_most: return a <= b ? 1 : 0;
    case Op::equal: return a == b ? 1 : 0;
    case Op::pow: return b == 2 ? a * a : ::pow(a, b);
    case Op::atan2: return ::atan2(a, b);
    case Op::hypot: return ::hypot(a, b);
    default: return a != 0 ? b : c;
  }
  // clang-format on
}

}  // namespace overwave
