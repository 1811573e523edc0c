// Where the two grids of an overlap disagree about a wave that upwinding hardly touches.
#pragma once

#include <vector>

#include "discrete/discretisation.hpp"

namespace overwave {

/// Equal blocks of a grid's advanced points. The differences of their means are damped.
struct BlockLattice {
  Index3 origin, size;  ///< of the block (0, 0, 0), in nodes
  IndexSet blocks;
  int difference;   ///< the order of the differences
  double strength;  ///< the part of the shortest wave that is taken while it crosses a block
  double most;      ///< the part of any wave that a step may take, which is under 1

  IndexBox nodes(const Index3& block) const;
};

/// The nodes beside a grid's overlaps with coarser grids. The means of blocks miss the shortest
/// waves, so upwinding must act on all of them too.
IndexSet coarsely_damped_nodes(const Discretisation& discrete, int grid);

/// The lattices of a grid. Most grids have none.
///
/// Waves that a much coarser neighbour cannot carry are trapped in a grid, and gain at each echo
/// from the overlap. So beside that overlap there are blocks as large as the neighbour's cells, and
/// ever smaller ones, with differences that keep the order of accuracy.
///
/// Two grids see a jump in speed at different places, and upwinding across it is no loss for every
/// wave. So where upwinding acts near a jump, single nodes have first differences: a viscosity.
std::vector<BlockLattice> damped_blocks(const Discretisation& discrete, int grid);

}  // namespace overwave
