// From muparser's bytecode to a Formula. The two then cannot differ on how a text is read.
#pragma once

#include <muParser.h>

#include "core/formula/formula.hpp"

namespace overwave {

/// The parser has been evaluated once, and reads the variables from `variables` on, in the order of
/// `Variable`. `power` is its operator for powers.
Formula formula_from_bytecode(const mu::Parser& parser, const double* variables,
                              double (*power)(double, double));

}  // namespace overwave
