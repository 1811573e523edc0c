#pragma once

#include <mpi.h>

#include <optional>
#include <string>
#include <vector>

namespace overwave {

struct PlotOptions {
  std::string result;           ///< a folder of results, or its solution.h5 or grid.h5
  std::string folder;           ///< for the pictures; if empty, that of the results
  std::optional<int> snapshot;  ///< of the field and its error; if unset, the last
  bool overwrite = false;       ///< replace pictures that overwave did not draw
  MPI_Comm communicator = MPI_COMM_WORLD;
};

struct PlotReport {
  std::string folder;
  std::vector<std::string> files, warnings;
};

/// Draws all that a run's files allow, and needs no other file. Collective: rank 0 does the work,
/// and gets the report. Throws InputError for what is not a result, RunError if it cannot write.
PlotReport plot(const PlotOptions& options);

}  // namespace overwave
