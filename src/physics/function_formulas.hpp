// Functions as formulas, which kernels can evaluate.
#pragma once

#include <array>
#include <optional>
#include <utility>

#include "core/formula/formula.hpp"
#include "physics/function.hpp"

namespace overwave {

/// A Function that may know its own formula.
class FormulaFunction : public Function {
 public:
  FormulaFunction(std::string origin, std::optional<Formula> known)
      : Function(std::move(origin)), formula_(std::move(known)) {}

  const std::optional<Formula>& formula() const { return formula_; }

 private:
  std::optional<Formula> formula_;
};

/// The same function, which now knows that it equals the formula, if there is one.
FunctionPtr with_formula(const FunctionPtr& function, const std::optional<Formula>& formula);

/// Any function has a formula, but what it does not know of itself is a call to the host. The
/// amplitude of a harmonic function is then a call that is free of t. Null gives zero.
Formula formula_of(const FunctionPtr& function);

/// The same for a function of space alone, and for one of time alone.
Formula shape_formula(const FunctionPtr& shape);
Formula signal_formula(const FunctionPtr& signal);

/// Re((real + i imaginary) e^{-i frequency t}).
Formula harmonic_formula(const Formula& real, const Formula& imaginary, double frequency);

/// The three variables from `first` on: Variable::x for the position, or Variable::nx.
inline std::array<Formula, 3> vector_variable(int first) {
  return {Formula::variable(first), Formula::variable(first + 1), Formula::variable(first + 2)};
}

inline VariableValues variables_at(const Vec3& x, const Vec3& normal = {}, double cell = 0) {
  return {x[0], x[1], x[2], 0, normal[0], normal[1], normal[2], cell};
}

}  // namespace overwave
