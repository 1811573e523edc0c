// A first pass over an expression. It refuses what muparser would accept but a formula must not
// hold (assignments and comma lists), and finds the names, so that errors can suggest others.
#pragma once

#include <array>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "core/names.hpp"
#include "physics/function.hpp"

namespace overwave {

class Formula;  // core/formula/formula.hpp

using Parameters = std::map<std::string, double>;

/// What an expression may depend on besides parameters. The value counts the `Arguments` it sees.
enum class Variables { none = 0, field = 4, wall = 7 };

/// x, y, z, t, nx, ny, nz.
using Arguments = std::array<double, 7>;

/// A checked formula. Any number of threads may evaluate it at once.
class Expression {
 public:
  /// `origin` starts any message: "hole.toml:31: initial.u". Throws InputError.
  Expression(const std::string& text, const std::string& origin, const Parameters& parameters,
             Variables variables);

  double operator()(const Arguments& arguments = {}) const;

  bool is_constant() const;
  bool depends_on_time() const;

  /// The same, in the form that kernels can be given.
  Formula formula() const;

  struct Source;

 private:
  std::shared_ptr<const Source> source_;
};

FunctionPtr expression_function(Expression expression, std::string origin);

struct ExpressionNames {
  Names values;      ///< parameters and variables, each once
  Names functions;   ///< the names that are called, each once
  std::string text;  ///< the expression as muparser needs it: no space before a call's bracket
};

/// `origin` starts any message: "hole.toml:31: initial.u". Throws InputError.
ExpressionNames scan_expression(const std::string& text, const std::string& origin);

/// A letter or "_", then letters, digits and "_".
bool is_identifier(const std::string& name);

/// The formulas of one term: the first is free of t, and the second of x, y and z.
struct SeparateTerm {
  std::string space = "1", time = "1";
};

/// Rewrites a valid expression as a short sum of such terms, or returns none. It multiplies out
/// brackets and small powers, and expands sin, cos and exp of a(x) + b(t). Working on the text
/// cannot miss a narrow feature, as sampling the values could.
std::vector<SeparateTerm> separate(const std::string& expression);

}  // namespace overwave
