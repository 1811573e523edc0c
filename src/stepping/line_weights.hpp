#pragma once

#include <array>

#include "stepping/problem.hpp"

namespace overwave {

/// What a step applies along one axis on one line of a box with layers, at the case's `wave_speed`.
struct LineWeights {
  double second, first;  ///< of the Laplacian, with (c dt)^2
  /// G, of the velocity's differences from the nodes -2, -1, 1 and 2 lines away.
  std::array<double, 4> damping;
};

/// The weights of the lines `begin` to before `end`.
std::vector<LineWeights> line_weights(const Problem& problem, int grid, int axis, int begin,
                                      int end);

}  // namespace overwave
