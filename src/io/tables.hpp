// history.csv and receivers.csv, which grow a row at a time. With an empty path they only keep
// their rows.
#pragma once

#include <string>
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

/// Quoted if a reader might split it.
std::string csv_cell(const std::string& text);

/// receivers.csv, which ends with a whole row between calls. Collective, but for `traces`.
class ReceiversFile {
 public:
  /// Writes the file afresh. After a restart, `traces` are those up to the stepper's step.
  ReceiversFile(Path path, const Discretisation& discrete, const Stepper& stepper,
                std::vector<double> traces, const Communicator& world);

  /// Samples this step, unless that is done. The row may be written later.
  void record();

  /// Writes the rows that wait.
  void flush();

  /// The rows written, one after another and without their times. Empty but on rank 0.
  const std::vector<double>& traces() const { return traces_; }

 private:
  void add_known_parts(std::size_t first_row);
  void write_rows(const Path& path, std::size_t first_row) const;

  Path path_;
  const Discretisation& discrete_;
  const Stepper& stepper_;
  Communicator world_;
  std::vector<Vec3> points_;
  PointSampler sampler_;
  std::vector<FunctionPtr> added_;  ///< to the samples, by point
  std::vector<double> traces_;
  std::int64_t next_step_;
};

}  // namespace overwave
