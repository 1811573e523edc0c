// checkpoint.h5. All functions are collective.
#pragma once

#include <cstdint>
#include <vector>

#include "io/identity.hpp"
#include "io/solution_file.hpp"
#include "time/stepper.hpp"

namespace overwave {

/// All that a checkpoint holds besides the fields of the state.
struct Checkpoint {
  std::int64_t step = 0;
  double dt = 0;
  Identity case_keys, grids;
  std::vector<Diagnostics> history;
  SavedSnapshots snapshots;
  std::vector<double> traces;  ///< of the receivers, row after row; on rank 0 only
};

/// Replaces the file in one step, once the new one is safely on disk. Rank 0's record is used.
void write_checkpoint(const Path& path, const Checkpoint& record, const CaseSpec& spec,
                      const Discretisation& discrete, const Stepper& stepper,
                      const Communicator& world);

/// Throws InputError if the file is damaged, or of another format.
Checkpoint read_checkpoint(const Path& path, const Communicator& world);

/// Sets the stepper to the state in a file that `read_checkpoint` accepted.
void load_checkpoint(const Path& path, const Checkpoint& record, const Discretisation& discrete,
                     Stepper& stepper, const Communicator& world);

}  // namespace overwave
