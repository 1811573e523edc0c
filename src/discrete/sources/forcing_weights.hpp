#pragma once

#include <array>

namespace overwave {

/// A function of time at steps n - 1, n and n + 1.
using ThreeLevels = std::array<double, 3>;

/// The weights of those levels in what step n takes of f, and of dt^2 f_tt. The first step takes
/// half of each, and dt f_t / 6.
inline ThreeLevels value_weights(bool first) {
  return first ? ThreeLevels{-1.0 / 12, 0.5, 1.0 / 12} : ThreeLevels{0, 1, 0};
}
inline ThreeLevels second_weights(bool first) {
  return first ? ThreeLevels{0.5, -1, 0.5} : ThreeLevels{1, -2, 1};
}

inline double weighted(const ThreeLevels& weights, const double* levels) {
  return weights[0] * levels[0] + weights[1] * levels[1] + weights[2] * levels[2];
}

}  // namespace overwave
