#pragma once

#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "discrete/discrete_grid.hpp"
#include "discrete/step_plan.hpp"
#include "overset/overset_grid.hpp"
#include "parallel/communicator.hpp"

namespace overwave {

/// All that is decided before a field is allocated. It is the same on every rank.
struct Discretisation {
  Problem problem;
  OversetGrid overset;
  std::vector<DiscreteGrid> grids;  ///< those of `overset`, with their physics
  StepPlan plan;
  Partition partition;
  std::vector<std::string> notes;     ///< for the report
  std::vector<std::string> warnings;  ///< the problem's own among them

  const StepWeights& weights(int grid) const {
    return plan.implicit[grid] ? plan.scheme.implicit_step : plan.scheme.explicit_step;
  }

  /// (c dt)^2, for the medium's typical speed.
  double squared_step() const { return std::pow(problem.medium.speed * plan.dt, 2); }

  /// The last step ends at time.end, whatever the rounding.
  double time_of_step(std::int64_t step) const {
    const double product = static_cast<double>(step) * plan.dt;
    const double end = problem.time.end;
    return step == plan.steps && std::abs(product - end) < 1e-14 * end ? end : product;
  }
};

}  // namespace overwave
