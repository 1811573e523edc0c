#pragma once

#include <vector>

#include "io/files/disk_file.hpp"
#include "time/stepper.hpp"

namespace overwave {

/// history.csv, which ends with a whole row between calls. Collective, but for `rows`.
class HistoryFile {
 public:
  /// Writes the file afresh, with any rows that a checkpoint kept.
  HistoryFile(Path path, bool with_error, std::vector<Diagnostics> rows, const Communicator& world);

  const std::vector<Diagnostics>& rows() const { return rows_; }
  void add(const Diagnostics& row);

 private:
  Path path_;
  std::vector<Diagnostics> rows_;
  Communicator world_;
};

}  // namespace overwave
