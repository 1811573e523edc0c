// What this process has of the machine.
#pragma once

#include <cstdint>

#include "parallel/communicator.hpp"

namespace overwave {

/// This rank's fair share of the cores that it may run on, at least one. `node` holds the ranks
/// of one node. Collective.
int core_share(const Communicator& node);

/// The most memory that this process has held so far.
std::int64_t peak_memory_bytes();

}  // namespace overwave
