// What a run records, and how it starts again from a checkpoint. The steps at which it records
// depend on the problem alone, never on the rank count, the clock or a restart.
#pragma once

#include <cstdint>
#include <optional>

#include "io/checkpoint.hpp"
#include "io/tables.hpp"
#include "library/solver.hpp"

namespace overwave {

/// Step 0, and the nearest step to each of `snapshots` evenly spread times.
bool is_snapshot_step(std::int64_t step, std::int64_t steps, int snapshots);

/// The steps between rows of the history, when a row costs as much as `row_cost` steps.
std::int64_t history_interval(std::int64_t steps, std::int64_t points, double row_cost);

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

  /// Writes the checkpoint with which a run stops or ends. It holds the traces itself.
  void last_checkpoint() { checkpoint(true); }

  const std::vector<Diagnostics>& history() const { return history_.rows(); }  ///< not collective

  /// The rows of receivers.csv, without their times. Empty but on rank 0. Not collective.
  const std::vector<double>& traces() const {
    static const std::vector<double> none;
    return receivers_ ? receivers_->traces() : none;
  }

 private:
  /// Does nothing if this step has one that will do.
  void checkpoint(bool is_last);
  bool traces_outweigh_fields() const;

  const Job& job_;
  Solver& solver_;
  OutputSpec output_;
  Identity case_keys_;
  SolutionFile& solution_;
  std::optional<std::int64_t> checkpoint_step_;
  LoggedTraces logged_;  ///< on rank 0
  HistoryFile history_;
  std::int64_t history_interval_;
  std::optional<ReceiversFile> receivers_;
};

/// The checkpoint to continue from, or none if the run starts at t = 0.
std::optional<Checkpoint> find_checkpoint(const Job& job, const RunOptions& options,
                                          const Identity& case_keys);

/// What a restart keeps of the checkpoint's plan, whatever this version would have chosen.
std::optional<EarlierRun> earlier_run(const std::optional<Checkpoint>& checkpoint, bool keep_dt);

void refuse_other_grids(const Job& job, const Checkpoint& checkpoint,
                        const Discretisation& discrete);

/// Brings a fresh solver to the checkpoint's state.
void resume(const Job& job, const Checkpoint& checkpoint, Solver& solver);

}  // namespace overwave
