// What makes a step stable, and what to advise when it is not.
#pragma once

#include <string>

#include "discrete/discretisation.hpp"

namespace overwave {

/// The least alpha4 of the paper's theorem for order 4, for alpha2 from 1/12 up.
double least_alpha4(double alpha2);

/// Whether the paper's theorems promise stability at every CFL number.
bool stable_at_any_step(int order, double alpha2, double alpha4);

/// What to change in a case whose growing mode is largest at this node of a grid, and has this
/// angular frequency.
std::string remedy_for_growth(const Discretisation& discrete, int grid, const Index3& node,
                              double frequency);

}  // namespace overwave
