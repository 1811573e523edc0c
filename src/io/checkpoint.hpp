// checkpoint.h5, and what must not change between a checkpoint and its restart.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "io/solution_file.hpp"
#include "io/trace_log.hpp"

namespace overwave {

/// Values by key, both as single lines of text.
using Identity = std::map<std::string, std::string>;

/// Every key of the case that alters the solution, named as `--set` names it. Data files count by
/// their contents, and parameters only if such a key uses them. Collective.
/// Without its drives, it leaves out the sources, the receivers and the incident wave.
Identity case_identity(const CaseSpec& spec, const Communicator& world, bool with_drives = true);

/// The size and stepping of each grid as built, which another version may choose differently.
Identity grid_identity(const Discretisation& discrete);

/// One line for each key that differs: "scheme.order was 4 and is now 2".
std::vector<std::string> differences(const Identity& before, const Identity& now);

std::string to_text(const Identity& identity);
Identity identity_from_text(const std::string& text);

/// All that a checkpoint holds besides the fields of the state.
struct Checkpoint {
  std::int64_t step = 0;
  double dt = 0;
  Identity case_keys, grids;
  std::vector<Diagnostics> history;
  SavedSnapshots snapshots;
  std::vector<double> traces;  ///< of the receivers, row after row; on rank 0 only
  LoggedTraces logged;  ///< if it has a count, the file names these samples of the log instead
  GridRules grid_rules = GridRules::current;  ///< as read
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
