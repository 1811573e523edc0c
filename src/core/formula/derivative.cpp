#include "core/formula/formula.hpp"
#include "core/vec3.hpp"

namespace overwave {
namespace {

/// The derivative of f = op(a, b) in its operand number `which`.
Formula partial_derivative(const Formula& f, int which) {
  const Formula& a = f->operands.front();
  const Formula& b = f->operands.back();
  const Formula square(Op::square, a);
  const bool first = which == 0;
  // clang-format off
  switch (f->op) {
    case Op::negate: return -1;
    case Op::square: return 2 * a;
    case Op::abs: return Formula(Op::less, 0, a) - Formula(Op::less, a, 0);
    case Op::sqrt: return 0.5 / f;
    case Op::exp: return f;
    case Op::log: return 1 / a;
    case Op::log10: return 1 / std::log(10.0) / a;
    case Op::sin: return {Op::cos, a};
    case Op::cos: return -Formula(Op::sin, a);
    case Op::tan: return 1 + f * f;
    case Op::asin: return 1 / Formula(Op::sqrt, 1 - square);
    case Op::acos: return -1 / Formula(Op::sqrt, 1 - square);
    case Op::atan: return 1 / (1 + square);
    case Op::sinh: return {Op::cosh, a};
    case Op::cosh: return {Op::sinh, a};
    case Op::tanh: return 1 - f * f;
    case Op::asinh: return 1 / Formula(Op::hypot, 1, a);
    case Op::erf: return 2 / std::sqrt(pi) * Formula(Op::exp, -square);
    case Op::erfc: return -2 / std::sqrt(pi) * Formula(Op::exp, -square);
    case Op::add: return 1;
    case Op::subtract: return first ? 1 : -1;
    case Op::multiply:
    case Op::chain: return first ? b : a;
    case Op::divide: return first ? 1 / b : -f / b;
    case Op::pow: return first ? Formula(Op::chain, b, {Op::pow, a, b - 1})
                               : Formula(Op::chain, f, {Op::log, a});
    case Op::atan2: return (first ? b : -a) / (square + b * b);
    case Op::hypot: return (first ? a : b) / f;
    default: return 0;  // It is constant between its jumps.
  }
  // clang-format on
}

/// The chain rule, given the slopes of the operands.
Formula slope_of(const Formula& f, const std::vector<Formula>& slopes) {
  if (f->op == Op::select) return {Op::select, f->operands[0], slopes[1], slopes[2]};
  Formula sum;
  for (int n = 0; n < static_cast<int>(slopes.size()); ++n) {
    const Formula factor = slopes[n].is(0) ? 0 : partial_derivative(f, n);
    if (factor.is(0)) continue;
    const bool plain = factor->op == Op::constant || slopes[n]->op == Op::constant;
    const Formula term(plain ? Op::multiply : Op::chain, factor, slopes[n]);
    sum = sum.is(0) ? term : sum + term;
  }
  return sum;
}

bool may_have_kink(Op op) {
  return op == Op::abs || op == Op::floor || op == Op::round || op == Op::sqrt || op == Op::less ||
         op == Op::at_most || op == Op::equal || op == Op::pow || op == Op::hypot ||
         op == Op::atan2 || op == Op::select;
}

}  // namespace

std::optional<Formula> derivative(const Formula& formula, const std::map<int, Formula>& rates,
                                  double nudge) {
  unsigned moving = 0;
  for (const auto& rate : rates) moving |= 1U << rate.first;
  const FormulaParts parts(formula);
  std::vector<Formula> slopes(parts.size());
  bool kinks = false;
  for (int n = 0; n < parts.size(); ++n) {
    const Formula& part = parts[n].formula;
    if ((part->variables & moving) == 0) continue;
    if (part->op == Op::call) return std::nullopt;
    kinks = kinks || may_have_kink(part->op);
    std::vector<Formula> inner;
    for (const int operand : parts[n].operands) inner.push_back(slopes[operand]);
    slopes[n] =
        part->op == Op::input ? rates.at(static_cast<int>(part->number)) : slope_of(part, inner);
  }
  if (!kinks) return slopes.back();
  const auto beside = [&](double by) {
    std::map<int, Formula> moved;
    for (const auto& [variable, rate] : rates)
      moved[variable] = Formula::variable(variable) + by * rate;
    return slopes.back().where(moved);
  };
  return 0.5 * (beside(nudge) + beside(-nudge));
}

}  // namespace overwave
