#pragma once

#include <cstdint>
#include <optional>

#include "io/checkpoint.hpp"
#include "io/history_file.hpp"
#include "io/receivers_file.hpp"
#include "library/job.hpp"
#include "library/solver.hpp"

namespace overwave {

inline constexpr const char* checkpoint_name = "checkpoint.h5";
inline constexpr const char* solution_name = "solution.h5";
inline constexpr const char* receivers_name = "receivers.csv";

/// Writes a run's history, traces, snapshots and checkpoints as they fall due. Collective.
class Recorder {
 public:
  /// `solution`, `history` and `traces` hold what was recorded before a restart.
  Recorder(const Job& job, Solver& solver, Identity case_keys, SolutionFile& solution,
           std::vector<Diagnostics> history, std::vector<double> traces);

  /// Writes what is due at this step and not yet written.
  void record();

  /// Does nothing if this step has one.
  void checkpoint();

  const std::vector<Diagnostics>& history() const { return history_.rows(); }  ///< not collective

 private:
  const Job& job_;
  Solver& solver_;
  Identity case_keys_;
  SolutionFile& solution_;
  std::optional<std::int64_t> checkpoint_step_;
  HistoryFile history_;
  std::int64_t history_interval_;
  std::optional<ReceiversFile> receivers_;
};

}  // namespace overwave
