#pragma once

#include "case/spec.hpp"
#include "discrete/discretisation.hpp"
#include "overwave/summary.hpp"

namespace overwave {

/// All of a summary that is known before the first step. Not collective.
Summary describe(const CaseSpec& spec, const Discretisation& discrete, const Communicator& world);

/// Takes each of the summary's times from the slowest rank, and the memory of the largest.
void take_largest_costs(Summary& summary, const Communicator& world);

}  // namespace overwave
