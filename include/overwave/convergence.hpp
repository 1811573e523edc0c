#pragma once

#include <vector>

#include "overwave/run.hpp"

namespace overwave {

/// Solves the case for each value of its parameter j, from the lowest up, and compares with its
/// exact solution. The results are in `Summary::levels`. Collective, and throws as `run` does.
Summary converge(const Case& wave_case, std::vector<double> levels, const RunOptions& options = {});

}  // namespace overwave
