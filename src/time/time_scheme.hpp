#pragma once

#include <cstdint>

#include "discrete/step_plan.hpp"

namespace overwave {

/// The scheme for a problem that takes `steps` steps of dt, which for WaveHoltz make one period.
TimeScheme time_scheme(const Problem& problem, double dt, std::int64_t steps);

}  // namespace overwave
