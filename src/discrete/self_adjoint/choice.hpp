// Which curved grids take the self-adjoint operator.
#pragma once

#include <string>
#include <vector>

#include "overset/overset_grid.hpp"
#include "physics/problem.hpp"

namespace overwave {

/// Sets `self_adjoint_order` on the grids that the case asks it for, or by default on skewed ones
/// that have a Neumann or Robin wall and no corner. Returns a note for each that must keep the
/// paper's operator. Throws InputError instead if the case asks for the operator, and a grid is too
/// coarse or too skewed for it.
std::vector<std::string> choose_operators(const Problem& problem,
                                          std::vector<ComponentGrid>& grids);

/// Whether an orthogonal grid that was assembled for the paper's operator has all that the
/// self-adjoint one reads, and the case allows the change.
bool can_turn_self_adjoint(const Problem& problem, ComponentGrid grid, const GridMask& mask);

}  // namespace overwave
