#pragma once

#include <optional>

#include "discrete/discretisation.hpp"

namespace overwave {

/// Chooses the implicit grids, their solvers, the step and the scheme in time. The choice does not
/// depend on the number of ranks. A `fixed_dt` is used as it is, and the steps then reach the first
/// time at or past the end. Throws InputError.
StepPlan plan_steps(const Discretisation& discrete, std::optional<double> fixed_dt = {});

}  // namespace overwave
