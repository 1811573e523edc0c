// The conditions on a case that can be checked only once its grids and its step are known.
// They are checked on the problem as stated, before `plan_sources` rewrites it.
#pragma once

#include "discrete/discretisation.hpp"

namespace overwave {

/// Fits an incident wave to the medium at the absorbing sides, and to the grids. Throws InputError
/// if no wave that the program can make is a solution at those sides.
void fit_incident_wave(Discretisation& discrete);

/// Warns of signals that the run misses, of wall data and forcing that the grids cannot carry, of
/// signals that they cannot carry where the speed is least, and of forcing that a layer cuts off.
void check_signals(Discretisation& discrete);

/// Notes if order 8 would carry the case's shortest waves as well for clearly less work.
void advise_on_order(Discretisation& discrete);

/// Warns of Neumann and Robin walls on which the scheme is known to fail.
void check_walls(Discretisation& discrete);

}  // namespace overwave
