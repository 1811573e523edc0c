#pragma once

#include "discrete/discretisation.hpp"

namespace overwave {

/// Throws InputError if `u` has a moving front that is far narrower than a cell. Its time
/// derivative is a spike that the nodes miss or hit by chance, so it cannot serve as the initial
/// velocity. Collective.
void refuse_moving_jumps(const FunctionPtr& u, const Discretisation& discrete,
                         const Communicator& world);

}  // namespace overwave
