// The stretches of a matched layer's cells.
#pragma once

#include <vector>

#include "discrete/discretisation.hpp"

namespace overwave {

/// s = kappa + sigma / (alpha + d/dt), with the time in units of that in which a wave crosses a
/// cell.
struct Stretch {
  double kappa, sigma, alpha;
};

/// From the face outwards. A checkpoint holds the memories of these, so they must stay as they are.
std::vector<Stretch> layer_stretches(int cells, Precision precision);

/// The cells that a step takes waves across, along the normal of an absorbing side. Where the speed
/// varies over the side, it is the geometric mean of the least and the most.
double cells_a_step(const Discretisation& discrete, int grid, int face);

}  // namespace overwave
