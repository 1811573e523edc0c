// Formulas as values, which the host composes and differentiates before it compiles them.
#pragma once

#include <array>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <tuple>
#include <vector>

#include "core/formula/operations.hpp"

namespace overwave {

/// What a formula may depend on. `cell` is the size of a cell across a wall.
struct Variable {
  enum : int { x, y, z, t, nx, ny, nz, cell, count };
};
using VariableValues = std::array<double, Variable::count>;

/// A tree of operations. Copies share their parts, and those that are constant are worked out.
class Formula {
 public:
  /// A function that only the host can evaluate. It must not throw, and many threads may call it.
  using HostFunction = std::function<double(const double* operands)>;

  struct Node {
    Op op = Op::constant;
    double number = 0;       ///< a constant's value, or an input's variable
    unsigned variables = 0;  ///< a bit for each that it depends on
    bool has_calls = false;
    std::vector<Formula> operands;
    std::shared_ptr<const HostFunction> function;
  };

  Formula(double constant = 0);  // NOLINT(google-explicit-constructor): numbers are formulas
  Formula(Op op, const Formula& a, const Formula& b = {}, const Formula& c = {});
  Formula(HostFunction function, std::vector<Formula> operands);
  static Formula variable(int number);

  const Node* operator->() const { return node_.get(); }
  bool is(double constant) const { return node_->op == Op::constant && node_->number == constant; }

  /// The same operation on other operands.
  Formula with_operands(std::vector<Formula> operands) const;

  /// Puts formulas in the place of variables, all at once.
  Formula where(const std::map<int, Formula>& replacements) const;

  friend Formula operator-(const Formula& a) { return {Op::negate, a}; }
  friend Formula operator+(const Formula& a, const Formula& b) { return {Op::add, a, b}; }
  friend Formula operator-(const Formula& a, const Formula& b) { return {Op::subtract, a, b}; }
  friend Formula operator*(const Formula& a, const Formula& b) { return {Op::multiply, a, b}; }
  friend Formula operator/(const Formula& a, const Formula& b) { return {Op::divide, a, b}; }

 private:
  explicit Formula(Node node);

  std::shared_ptr<const Node> node_;
};

/// a < b ? then : otherwise
inline Formula if_less(const Formula& a, const Formula& b, const Formula& then,
                       const Formula& otherwise) {
  return {Op::select, Formula(Op::less, a, b), then, otherwise};
}

/// The distinct parts of some formulas, each after its operands.
class FormulaParts {
 public:
  struct Part {
    Formula formula;
    std::vector<int> operands;
  };

  FormulaParts() = default;
  explicit FormulaParts(const Formula& formula) { add(formula); }

  /// Returns the number of its part, which equal formulas share.
  int add(const Formula& formula);

  const Part& operator[](int number) const { return parts_[number]; }
  int size() const { return static_cast<int>(parts_.size()); }

  /// The values of all the parts. For one formula, its own is the last.
  std::vector<double> values(const VariableValues& variables) const;

 private:
  std::vector<Part> parts_;
  std::map<std::tuple<Op, std::uint64_t, const void*, std::vector<int>>, int> numbers_;
  /// The formula keeps its address from being used again.
  std::map<const Formula::Node*, std::pair<Formula, int>> seen_;
};

/// The derivative as the variables move at these rates, or none if that passes through a call.
/// At a kink or a jump it is the mean of the slopes that lie `nudge` to either side.
std::optional<Formula> derivative(const Formula& formula, const std::map<int, Formula>& rates,
                                  double nudge);

}  // namespace overwave
