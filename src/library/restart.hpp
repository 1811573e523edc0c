// The rules for starting from a checkpoint. Collective; all refusals are InputErrors.
#pragma once

#include <optional>

#include "io/checkpoint.hpp"
#include "library/job.hpp"
#include "library/solver.hpp"

namespace overwave {

/// The checkpoint to continue from, or none if the run starts at t = 0.
std::optional<Checkpoint> find_checkpoint(const Job& job, const RunOptions& options,
                                          const Identity& case_keys);

void refuse_other_grids(const Job& job, const Checkpoint& checkpoint,
                        const Discretisation& discrete);

/// Brings a fresh solver to the checkpoint's state.
void resume(const Job& job, const Checkpoint& checkpoint, Solver& solver);

}  // namespace overwave
