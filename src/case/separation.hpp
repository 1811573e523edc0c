#pragma once

#include <string>
#include <vector>

namespace overwave {

/// The formulas of one term: the first is free of t, and the second of x, y and z.
struct SeparateTerm {
  std::string space = "1", time = "1";
};

/// Rewrites a valid expression as a short sum of such terms, or returns none. It multiplies out
/// brackets and small powers, and expands sin, cos and exp of a(x) + b(t). Working on the text
/// cannot miss a narrow feature, as sampling the values could.
std::vector<SeparateTerm> separate(const std::string& expression);

}  // namespace overwave
