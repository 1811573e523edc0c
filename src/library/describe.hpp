#pragma once

#include "overwave/summary.hpp"
#include "stepping/problem.hpp"

namespace overwave {

/// All of a summary that is known before the first step. Not collective.
Summary describe(const Problem& problem, const Communicator& world);

/// Takes each of the summary's times from the slowest rank, and the memory of the largest.
void take_largest_costs(Summary& summary, const Communicator& world);

}  // namespace overwave
