#pragma once

#include "discrete/discretisation.hpp"
#include "physics/excitation.hpp"

namespace overwave {

/// What a medium with a density, a jump or a loss adds to the f of the scattered field. It is the
/// difference that the medium makes to the rows of L, applied to the incident wave, so the total
/// field meets a jump just as any other wave does. A place takes the row of its nearest node.
Forcing scattering_by_rows(const Discretisation& discrete);

}  // namespace overwave
