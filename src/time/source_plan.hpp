#pragma once

#include "discrete/discretisation.hpp"

namespace overwave {

/// Makes a planned problem ready for what drives it: turns an incident wave into wall data and
/// forcing, marks the forced walls, checks where sources and receivers lie, and warns of signals
/// that the grid cannot carry. Throws InputError.
void plan_sources(Discretisation& discrete);

}  // namespace overwave
