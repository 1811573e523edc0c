#pragma once

#include <vector>

#include "case/spec.hpp"
#include "io/files/restore_point.hpp"
#include "time/stepper.hpp"

namespace overwave {

/// What a checkpoint keeps of the snapshots so far.
struct SavedSnapshots {
  std::vector<double> times;
  RestorePoint file;
};

/// solution.h5 and its XDMF file. Both are closed and complete between calls. Rank 0 lays out the
/// datasets, so the file is the same on any number of ranks, and all ranks then fill them.
/// Methods are collective, but for `times`.
class SolutionFile {
 public:
  /// Nothing is written until the first snapshot.
  SolutionFile(Path path, const CaseSpec& spec, const Discretisation& discrete,
               const Communicator& world);

  const std::vector<double>& times() const { return times_; }

  void add_snapshot(const Stepper& stepper);

  /// Flushes the file to disk. Only rank 0 gets the restore point.
  SavedSnapshots save() const;

  /// Puts the files back as they were when saved. Throws InputError if this is another run's file.
  void resume(const SavedSnapshots& saved);

 private:
  void lay_out_snapshot(const Hdf5File& file);
  void publish_snapshot(const Hdf5File& file, double time) const;

  Path path_;
  const CaseSpec& spec_;
  const Discretisation& discrete_;
  Communicator world_;
  std::vector<double> times_;
  std::vector<Extent> bulk_;  ///< on rank 0
};

}  // namespace overwave
