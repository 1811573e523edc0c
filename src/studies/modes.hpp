#pragma once

// Natural frequencies by time stepping: the EigenWave method of Appelö, Banks, Henshaw, Le and
// Schwendeman (2025), with a Gaussian filter.

#include <functional>

#include "studies/step_operator.hpp"

namespace overwave {

struct NaturalMode {
  double omega = 0;
  double residual = 0;  ///< |F v - mu v| / mu, for the step's F and a unit v
  Vector shape;         ///< a level, as `StepOperator::times_f` takes it
};

/// The problem without data or upwinding, so that a step only turns each mode's phase. Throws
/// InputError if it loses energy.
Problem without_damping(Problem problem);

/// The `count` modes nearest to the angular frequency `near`, rising. Constants are left out.
/// Throws InputError if the grids have too few points, and RunError if the search fails.
/// Collective.
std::vector<NaturalMode> find_modes(const Discretisation& discrete, StepOperator& step, int count,
                                    double near, const std::function<void(int found)>& on_progress);

}  // namespace overwave
