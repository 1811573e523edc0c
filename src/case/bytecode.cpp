#include "case/bytecode.hpp"

#include <map>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace overwave {
namespace {

using Operands = std::vector<Formula>;

/// By the formulas that muparser uses, so that the values agree where they overflow or are NaN.
std::optional<Formula> named_function(const std::string& name, const Operands& operands) {
  static const std::map<std::string, Op> operations{
      {"abs", Op::abs},     {"floor", Op::floor}, {"round", Op::round}, {"sqrt", Op::sqrt},
      {"exp", Op::exp},     {"log", Op::log},     {"ln", Op::log},      {"log10", Op::log10},
      {"sin", Op::sin},     {"cos", Op::cos},     {"tan", Op::tan},     {"asin", Op::asin},
      {"acos", Op::acos},   {"atan", Op::atan},   {"sinh", Op::sinh},   {"cosh", Op::cosh},
      {"tanh", Op::tanh},   {"asinh", Op::asinh}, {"erf", Op::erf},     {"erfc", Op::erfc},
      {"atan2", Op::atan2}, {"hypot", Op::hypot}, {"pow", Op::pow}};
  const Formula& a = operands.front();
  const Formula& b = operands.back();
  if (const auto op = operations.find(name); op != operations.end())
    return Formula(op->second, a, b);
  if (name == "ceil") return -Formula(Op::floor, -a);
  if (name == "rint") return Formula(Op::floor, a + 0.5);
  if (name == "sign") return Formula(Op::less, 0, a) - Formula(Op::less, a, 0);
  if (name == "mod") return a - b * Formula(Op::floor, a / b);
  if (name == "log2") return Formula(Op::log, a) / std::log(2.0);
  if (name == "acosh") return Formula(Op::log, a + Formula(Op::sqrt, a * a - 1));
  if (name == "atanh") return 0.5 * Formula(Op::log, (1 + a) / (1 - a));
  if (name == "sum" || name == "avg") {
    Formula sum;
    for (const Formula& term : operands) sum = sum + term;
    return name == "sum" ? sum : sum / static_cast<double>(operands.size());
  }
  if (name != "min" && name != "max") return std::nullopt;
  Formula best = a;
  for (std::size_t n = 1; n < operands.size(); ++n) {
    const Formula& next = operands[n];
    best = name == "min" ? if_less(next, best, next, best) : if_less(best, next, next, best);
  }
  return best;
}

Formula function_call(const mu::Parser& parser, const mu::generic_callable_type& callable,
                      const Operands& operands) {
  std::string name;
  for (const auto& [known, callback] : parser.GetFunDef()) {
    if (callback.GetAddr() == reinterpret_cast<void*>(callable._pRawFun)) name = known;
  }
  // Only the signs before a value have no name.
  if (name.empty()) return callable.call_fun<1>(1.0) < 0 ? -operands[0] : operands[0];
  if (const std::optional<Formula> formula = named_function(name, operands)) return *formula;
  const auto count = static_cast<int>(operands.size());
  const bool any_number = parser.GetFunDef().at(name).GetArgc() < 0;
  const auto on_host = [=](const double* a) {
    return any_number   ? callable.call_multfun(a, count)
           : count == 1 ? callable.call_fun<1>(a[0])
                        : callable.call_fun<2>(a[0], a[1]);
  };
  return {on_host, operands};
}

Formula binary_operator(mu::ECmdCode code, const Formula& a, const Formula& b) {
  const auto is_true = [](const Formula& value) { return 1 - Formula(Op::equal, value, 0); };
  // clang-format off
  switch (code) {
    case mu::cmLE: return {Op::at_most, a, b};
    case mu::cmGE: return {Op::at_most, b, a};
    case mu::cmNEQ: return 1 - Formula(Op::equal, a, b);
    case mu::cmEQ: return {Op::equal, a, b};
    case mu::cmLT: return {Op::less, a, b};
    case mu::cmGT: return {Op::less, b, a};
    case mu::cmADD: return a + b;
    case mu::cmSUB: return a - b;
    case mu::cmMUL: return a * b;
    case mu::cmDIV: return a / b;
    case mu::cmLAND: return {Op::select, a, is_true(b), 0};
    case mu::cmLOR: return {Op::select, a, 1, is_true(b)};
    default: throw std::logic_error("muparser's bytecode has an unknown operator");
  }
  // clang-format on
}

}  // namespace

Formula formula_from_bytecode(const mu::Parser& parser, const double* variables,
                              double (*power)(double, double)) {
  Operands stack;
  const auto take = [&](int count) {
    Operands taken(stack.end() - count, stack.end());
    stack.resize(stack.size() - count);
    return taken;
  };
  for (const mu::SToken* token = parser.GetByteCode().GetBase(); token->Cmd != mu::cmEND; ++token) {
    const auto variable = [&] {
      return Formula::variable(static_cast<int>(token->Val.ptr - variables));
    };
    Formula made;
    switch (token->Cmd) {
      case mu::cmIF:
      case mu::cmELSE:
        continue;  // The condition and both branches stay on the stack until the end of the choice.
      case mu::cmENDIF: {
        const Operands parts = take(3);
        made = {Op::select, parts[0], parts[1], parts[2]};
        break;
      }
      case mu::cmVAL:
        made = token->Val.data2;
        break;
      case mu::cmVAR:
        made = variable();
        break;
      case mu::cmVARMUL:
        made = variable() * token->Val.data + token->Val.data2;
        break;
      case mu::cmVARPOW2:
      case mu::cmVARPOW3:
      case mu::cmVARPOW4:
        made = {Op::pow, variable(), 2.0 + (token->Cmd - mu::cmVARPOW2)};
        break;
      case mu::cmFUNC: {
        const Operands operands = take(std::abs(token->Fun.argc));
        made = token->Fun.cb._pRawFun == reinterpret_cast<mu::erased_fun_type>(power)
                   ? Formula(Op::pow, operands[0], operands[1])
                   : function_call(parser, token->Fun.cb, operands);
        break;
      }
      default: {
        const Operands operands = take(2);
        made = binary_operator(token->Cmd, operands[0], operands[1]);
      }
    }
    stack.push_back(std::move(made));
  }
  return stack.back();
}

}  // namespace overwave
