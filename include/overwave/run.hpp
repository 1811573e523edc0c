// Whole jobs that leave a folder of results. They are collective, and throw InputError or
// RunError on every rank.
#pragma once

#include <mpi.h>

#include <cstdint>
#include <functional>
#include <string>

#include "overwave/case.hpp"
#include "overwave/summary.hpp"

namespace overwave {

class Simulation;
struct Results;

struct Progress {
  std::int64_t step = 0;
  std::int64_t planned_steps = 0;
  double time = 0;
};

/// Each rank may set its own callbacks, or none. They must not throw.
struct RunOptions {
  std::string folder;      ///< empty: out/<case name>
  bool restart = false;    ///< continue from the folder's checkpoint
  bool overwrite = false;  ///< a checkpoint, or files of unknown origin, may be replaced
  MPI_Comm communicator = MPI_COMM_WORLD;

  std::function<void(const Summary&)> on_start;        ///< after set-up
  std::function<void(const Progress&)> on_progress;    ///< after every step
  std::function<void(const std::string&)> on_warning;  ///< for one that arises while stepping
  /// Asked many times a second. Once it is true on any rank, `run` writes a checkpoint and returns.
  std::function<bool()> stop_requested;

  bool write_files = true;     ///< otherwise no folder is touched, and a stop keeps no checkpoint
  Results* results = nullptr;  ///< if set, on every rank, it is filled with what the job finds
};

/// The folder that these options give a case.
std::string output_folder(const Case& wave_case, const RunOptions& options);

/// Solves the case. The status is `done` or `stopped`.
Summary run(const Case& wave_case, const RunOptions& options = {});

/// The same with a simulation that is at its start, on that one's ranks. It cannot restart.
Summary run(Simulation& simulation, const RunOptions& options = {});

/// Builds the overset grid and plans the step, without solving.
Summary write_grid(const Case& wave_case, const RunOptions& options = {});

}  // namespace overwave
