// The gaps and sharp edges of bodies, which the box's cells do not resolve.
#pragma once

#include <string>
#include <vector>

#include "discrete/discrete_grid.hpp"
#include "geometry/bodies/body.hpp"
#include "overset/bodies/pieces.hpp"

namespace overwave {

/// Cells that are each divided `scale` times along every axis.
struct FinePatch {
  IndexSet cells;
  int scale;
};

struct Refinement {
  std::vector<FinePatch> patches;  ///< no two share a cell
  std::vector<std::string> notes;  ///< what is refined, and what is left unresolved
};

/// The pieces must be only the cut ones. Patches lie in the cells that are `allowed`, and keep
/// clear of all walls but Neumann ones without data.
Refinement choose_refinement(const FluidPieces& pieces, const DiscreteGrid& box,
                             const Bodies& bodies, const Problem& problem, const IndexSet& allowed);

}  // namespace overwave
