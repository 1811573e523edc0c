#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "case/spec.hpp"
#include "io/files/restore_point.hpp"
#include "time/stepper.hpp"

namespace overwave {

/// What a checkpoint keeps of the snapshots so far.
struct SavedSnapshots {
  std::vector<double> times;
  RestorePoint file;
  std::optional<std::uint32_t> checksum;  ///< of all its bulk; the first release kept none
};

/// solution.h5 and its XDMF file. Both are closed and complete between calls. Rank 0 lays out the
/// datasets, so the file is the same on any number of ranks, and all ranks then fill them.
/// Methods are collective, but for `times`.
class SolutionFile {
 public:
  /// Nothing is written until the first snapshot. `case_checksum` tells this case from others.
  SolutionFile(Path path, const CaseSpec& spec, std::uint32_t case_checksum,
               const Discretisation& discrete, const Communicator& world);

  const std::vector<double>& times() const { return times_; }

  void add_snapshot(const Stepper& stepper);

  /// Flushes the file to disk. Only rank 0 gets the restore point.
  SavedSnapshots save();

  /// Puts the files back as they were when saved. Throws InputError if this is another run's file.
  void resume(const SavedSnapshots& saved);

 private:
  bool is_of_another_case() const;
  void lay_out_snapshot(const Hdf5File& file);
  void publish_snapshot(const Hdf5File& file, double time) const;

  Path path_;
  const CaseSpec& spec_;
  std::uint32_t case_checksum_;
  const Discretisation& discrete_;
  Communicator world_;
  std::vector<double> times_;
  std::vector<Extent> bulk_;  ///< on rank 0
  std::size_t summed_ = 0;    ///< how many of those are in `checksum_`
  std::uint32_t checksum_ = 0;
};

}  // namespace overwave
