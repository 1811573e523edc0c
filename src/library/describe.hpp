// What this process has of the machine.
#pragma once

#include <cstdint>

#include "case/spec.hpp"
#include "discrete/discretisation.hpp"
#include "overwave/summary.hpp"

namespace overwave {

/// This rank's fair share of the cores that it may run on, at least one. `node` holds the ranks
/// of one node. Collective.
int core_share(const Communicator& node);

/// The most memory that this process has held so far.
std::int64_t peak_memory_bytes();

/// All of a summary that is known before the first step. Not collective.
Summary describe(const CaseSpec& spec, const Discretisation& discrete, const Communicator& world);

/// Takes each of the summary's times from the slowest rank, and the memory of the largest.
void take_largest_costs(Summary& summary, const Communicator& world);

/// Marks a search as done, from the times at which its set-up, its steps and its output ended.
/// Collective.
inline void finish_search(Summary& summary, double setup, double searched, double total,
                          const Communicator& world) {
  summary.seconds = {{"total", total},
                     {"setup", setup},
                     {"stepping", searched - setup},
                     {"output", total - searched}};
  take_largest_costs(summary, world);
  summary.status = Status::done;
}

}  // namespace overwave
