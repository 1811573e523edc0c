// What limits an explicit step. A stiffness is the inverse of the longest stable step, if the
// medium's typical speed is 1.
#pragma once

#include "discrete/discretisation.hpp"

namespace overwave {

/// That of a grid's cells and of the speed in them.
double wave_stiffness(const DiscreteGrid& grid, const GridMask& mask);

/// That of the waves that cling to a grid's Robin walls, or zero if it has none.
double wall_stiffness(const DiscreteGrid& grid, const GridMask& mask);

/// A grid's CFL number without the share of its Robin walls.
double wave_cfl(const Discretisation& discrete, int grid);

/// The points of Robin walls at which a h / b is over 1, with h the cell's size across the wall.
IndexSet stiff_wall_nodes(const DiscreteGrid& grid, const GridMask& mask);

/// The discretisation points on Robin walls that pull the field back.
IndexSet sprung_nodes(const DiscreteGrid& grid, const GridMask& mask);

}  // namespace overwave
