#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "overwave/run.hpp"

namespace overwave {

/// Finds the largest amplification factor of the case's own time step, taking that step at most
/// about `steps` times. The result is in `Summary::stability`. Collective, and throws as `run`
/// does; an unstable step is no error.
Summary stability(const Case& wave_case, const RunOptions& options = {},
                  std::optional<std::int64_t> steps = {});

/// Repeats the paper's analysis "von-neumann" or "overset-1d". Writes tables and plots to the
/// options' folder, by default out/<study>, and returns a report. Collective.
std::string stability_study(const std::string& study, const RunOptions& options = {});

}  // namespace overwave
