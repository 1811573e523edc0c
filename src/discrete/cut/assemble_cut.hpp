#pragma once

#include "discrete/cut/cut_operator.hpp"
#include "discrete/cut/features.hpp"

namespace overwave {

/// The cubics of a cut cell read no cell further from it than this.
inline constexpr int cubic_reach = 3;

/// A box that bodies cut.
struct CutScene {
  const Problem& problem;
  const DiscreteGrid& box;
  const Solid& solid;
  const FluidPieces& pieces;  ///< with the whole cells within `cubic_reach` of the marked ones
  const std::vector<FinePatch>& patches;
  IndexSet marked;   ///< the cells that are cut or refined
  IndexSet fluid;    ///< the box's nodes that lie in it
  IndexSet own;      ///< its discretisation points
  double wave_rate;  ///< its CFL number for a unit of the step
};

/// `penalty` is that of Nitsche's method, in the inverse size of a cell.
CutOperator assemble_cut(const CutScene& scene, double penalty, CutMask& mask);

}  // namespace overwave
