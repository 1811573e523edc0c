#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "studies/step_operator.hpp"

namespace overwave {

/// Growth of less than this in a step counts as none.
inline constexpr double growth_tolerance = 1e-6;

/// Growth is the logarithm of an amplification factor's size.
struct Growth {
  double estimate = 0;
  double bound = 0;        ///< no mode grows faster
  bool converged = false;  ///< the bound is within the tolerance, or 2% above the estimate
  bool unstable = false;   ///< a mode was found that grows by more than the tolerance
  bool proved = false;     ///< the step is symmetric, and a Lanczos bound shows that nothing grows
  Vector mode;             ///< that of the estimate; without one, what is left of random data
  std::optional<double> phase;  ///< that the mode gains in a step
};

/// Looks for the fastest growing mode, in about `steps` steps at most. Collective.
Growth find_growth(StepOperator& step, std::int64_t steps,
                   const std::function<void()>& on_progress);

}  // namespace overwave
