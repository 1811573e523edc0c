#pragma once

#include <array>
#include <map>
#include <memory>
#include <string>

#include "physics/function.hpp"

namespace overwave {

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

  struct Formula;

 private:
  std::shared_ptr<const Formula> formula_;
};

FunctionPtr expression_function(Expression expression, std::string origin);

}  // namespace overwave
