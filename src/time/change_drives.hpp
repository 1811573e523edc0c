#pragma once

#include "discrete/discretisation.hpp"

namespace overwave {

/// Gives a problem the sources, receivers, incident wave and end of another that is otherwise the
/// same. Throws InputError, and changes nothing, if its set-up cannot serve them. Not collective.
void change_drives(Discretisation& discrete, const Problem& stated);

}  // namespace overwave
