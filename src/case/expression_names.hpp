// A first pass over an expression. It refuses what muparser would accept but a formula must not
// hold (assignments and comma lists), and finds the names, so that errors can suggest others.
#pragma once

#include <string>

#include "core/names.hpp"

namespace overwave {

struct ExpressionNames {
  Names values;      ///< parameters and variables, each once
  Names functions;   ///< the names that are called, each once
  std::string text;  ///< the expression as muparser needs it: no space before a call's bracket
};

/// `origin` starts any message: "hole.toml:31: initial.u". Throws InputError.
ExpressionNames scan_expression(const std::string& text, const std::string& origin);

/// A letter or "_", then letters, digits and "_".
bool is_identifier(const std::string& name);

}  // namespace overwave
