#pragma once

#include "discrete/discrete_grid.hpp"
#include "overset/overset_grid.hpp"

namespace overwave {

/// Throws InputError unless a varying speed is positive and finite at every used node of a grid.
void check_speed(const DiscreteGrid& grid, const GridMask& mask, const Problem& problem);

}  // namespace overwave
