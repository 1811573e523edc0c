// Jumps in the wave speed, which no grid resolves.
#pragma once

#include "discrete/discrete_grid.hpp"

namespace overwave {

/// Those of some nodes between which and a neighbour the speed changes too abruptly for the grid.
IndexSet jumps_among(const DiscreteGrid& grid, const IndexSet& nodes);

/// Gives the nodes at a jump, in and near a grid's overlaps, the mean of 1 / c^2 round them.
///
/// Samples alone put a jump up to half a cell from its place, and differently on each grid. The
/// overlap resonates with that disagreement, and waves grow. The means put it in the same place.
void average_jumps(DiscreteGrid& grid, const GridMask& mask);

}  // namespace overwave
