#pragma once

#include <array>

#include "discrete/discretisation.hpp"

namespace overwave {

/// The cells of the layer beyond each face of a grid; zero where there is none. Throws InputError
/// for too many.
std::array<int, 6> layer_cells(const Problem& problem, const ComponentGrid& grid);

/// What a step applies along one axis on one line of a box with layers, at the case's `wave_speed`.
struct LineWeights {
  double second, first;  ///< of the Laplacian, with (c dt)^2
  /// G, of the velocity's differences from the nodes -2, -1, 1 and 2 lines away.
  std::array<double, 4> damping;
};

/// The weights of the lines `begin` to before `end`.
std::vector<LineWeights> line_weights(const Discretisation& discrete, int grid, int axis, int begin,
                                      int end);

}  // namespace overwave
