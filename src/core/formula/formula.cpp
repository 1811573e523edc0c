#include "core/formula/formula.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace overwave {
namespace {

double value_of_node(const Formula::Node& node, const double* operands) {
  if (node.op == Op::call) return (*node.function)(operands);
  const std::size_t count = node.operands.size();
  return operate(node.op, operands[0], count > 1 ? operands[1] : 0, count > 2 ? operands[2] : 0);
}

/// base^exponent by squaring.
Formula whole_power(const Formula& base, int exponent) {
  if (exponent == 1) return base;
  const Formula even(Op::square, whole_power(base, exponent / 2));
  return exponent % 2 == 0 ? even : even * base;
}

/// A quicker form with the same value to rounding, if there is one. Quotients stay exact, unless
/// they go straight into a smooth function: floor(x / h) must not move by a node.
std::optional<Formula> quicker_form(Op op, const Formula& a, const Formula& b, const Formula& c) {
  if (op == Op::select && a->op == Op::constant) return a.is(0) ? c : b;
  if (op == Op::multiply && (a.is(1) || b.is(1))) return a.is(1) ? b : a;
  for (int exponent = 1; op == Op::pow && exponent <= 8; ++exponent) {
    if (b.is(exponent)) return whole_power(a, exponent);
  }
  if ((op == Op::multiply || op == Op::divide) && a->op == Op::negate && b->op == Op::constant)
    return Formula(op, a->operands[0], -b);
  if ((op == Op::exp || op == Op::sin || op == Op::cos) && a->op == Op::divide) {
    const Formula& divisor = a->operands[1];
    if (divisor->op == Op::constant && std::isnormal(1 / divisor->number))
      return Formula(op, a->operands[0] * (1 / divisor->number));
  }
  return std::nullopt;
}

}  // namespace

Formula::Formula(Node node) {
  std::vector<double> constants;
  for (const Formula& operand : node.operands) {
    node.variables |= operand->variables;
    node.has_calls = node.has_calls || operand->has_calls;
    constants.push_back(operand->number);
  }
  if (node.variables == 0 && node.op != Op::constant)
    node = {Op::constant, value_of_node(node, constants.data()), 0, false, {}, {}};
  node_ = std::make_shared<const Node>(std::move(node));
}

Formula::Formula(double constant) : Formula(Node{Op::constant, constant, 0, false, {}, {}}) {}

Formula::Formula(Op op, const Formula& a, const Formula& b, const Formula& c) {
  std::vector<Formula> operands{a, b, c};
  operands.resize(operand_count(op));
  const std::optional<Formula> quicker = quicker_form(op, a, b, c);
  node_ = (quicker ? *quicker : Formula(Node{op, 0, 0, false, std::move(operands), {}})).node_;
}

Formula::Formula(HostFunction function, std::vector<Formula> operands)
    : Formula(Node{Op::call, 0, 0, true, std::move(operands),
                   std::make_shared<const HostFunction>(std::move(function))}) {}

Formula Formula::variable(int number) {
  return Formula(Node{Op::input, static_cast<double>(number), 1U << number, false, {}, {}});
}

Formula Formula::with_operands(std::vector<Formula> operands) const {
  if (operands.empty()) return *this;
  if (node_->op == Op::call)
    return Formula(Node{Op::call, 0, 0, true, std::move(operands), node_->function});
  operands.resize(3);
  return {node_->op, operands[0], operands[1], operands[2]};
}

Formula Formula::where(const std::map<int, Formula>& replacements) const {
  const FormulaParts parts(*this);
  std::vector<Formula> made;
  for (int n = 0; n < parts.size(); ++n) {
    const Formula& part = parts[n].formula;
    std::vector<Formula> operands;
    for (const int operand : parts[n].operands) operands.push_back(made[operand]);
    const auto replacement = part->op == Op::input
                                 ? replacements.find(static_cast<int>(part->number))
                                 : replacements.end();
    made.push_back(replacement != replacements.end() ? replacement->second
                                                     : part.with_operands(std::move(operands)));
  }
  return made.back();
}

int FormulaParts::add(const Formula& formula) {
  const Formula::Node* node = formula.operator->();
  if (const auto seen = seen_.find(node); seen != seen_.end()) return seen->second.second;
  std::vector<int> operands;
  operands.reserve(node->operands.size());
  for (const Formula& operand : node->operands) operands.push_back(add(operand));
  std::uint64_t bits = 0;  // NaN has no order, and the two zeros differ
  std::memcpy(&bits, &node->number, sizeof(bits));
  const auto [entry, is_new] =
      numbers_.try_emplace({node->op, bits, node->function.get(), operands}, size());
  if (is_new) parts_.push_back({formula, std::move(operands)});
  seen_.try_emplace(node, formula, entry->second);
  return entry->second;
}

std::vector<double> FormulaParts::values(const VariableValues& variables) const {
  // Each part's operands are gathered after the values.
  std::vector<double> values;
  values.reserve(parts_.size() + Variable::count);
  for (const auto& [formula, operands] : parts_) {
    const std::size_t place = values.size();
    for (const int operand : operands) values.push_back(values[operand]);
    const double value = formula->op == Op::constant ? formula->number
                         : formula->op == Op::input
                             ? variables[static_cast<int>(formula->number)]
                             : value_of_node(*formula.operator->(), &values[place]);
    values.resize(place);
    values.push_back(value);
  }
  return values;
}

}  // namespace overwave
