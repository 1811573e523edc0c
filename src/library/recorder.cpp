#include "library/recorder.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "physics/incident_wave.hpp"

namespace overwave {
namespace {

/// The cost of diagnostics, in steps. An exact solution or an incident wave that is a general
/// expression in t is evaluated on the host at every point.
double row_cost(const Problem& problem) {
  const auto on_host = [](const FunctionPtr& function) {
    return function && !function->frequency();
  };
  return on_host(problem.exact) || on_host(field_added_to_output(problem)) ? 30 : 3;
}

}  // namespace

bool is_snapshot_step(std::int64_t step, std::int64_t steps, int snapshots) {
  if (snapshots <= 0) return false;
  if (snapshots >= steps) return true;
  const double interval = static_cast<double>(steps) / snapshots;
  return std::llround(std::round(static_cast<double>(step) / interval) * interval) == step;
}

std::int64_t history_interval(std::int64_t steps, std::int64_t points, double row_cost) {
  constexpr double most_rows = 250;
  constexpr double share_of_run = 0.03;
  // A short run on a small grid may spend this much on its history: some hundredths of a second.
  constexpr double free_point_steps = 5e6;
  const auto length = static_cast<double>(steps);
  const double free_rows = free_point_steps / (static_cast<double>(points) * row_cost);
  const double rows = std::min(most_rows, std::max(share_of_run * length / row_cost, free_rows));
  return std::max<std::int64_t>(1, std::llround(std::ceil(length / std::max(rows, 1.0))));
}

Recorder::Recorder(const Job& job, Solver& solver, Identity case_keys, SolutionFile& solution,
                   std::vector<Diagnostics> history, std::vector<double> traces)
    : job_(job),
      solver_(solver),
      output_(job.output_of(solver.spec())),
      case_keys_(std::move(case_keys)),
      solution_(solution),
      history_(job.folder() / "history.csv", solver.discrete().problem.exact != nullptr,
               std::move(history), job.world()),
      history_interval_(history_interval(solver.discrete().plan.steps,
                                         solver.known_summary().active_points,
                                         row_cost(solver.discrete().problem))) {
  if (!history_.rows().empty()) checkpoint_step_ = solver.stepper().steps_taken();
  if (!solver.discrete().problem.receivers) return;
  const ScopedTimer timer = solver_.time_output();
  receivers_.emplace(job.folder() / receivers_name, solver.discrete(), solver.stepper(),
                     std::move(traces), job.world());
}

void Recorder::record() {
  const Discretisation& discrete = solver_.discrete();
  const OutputSpec& output = output_;
  const std::int64_t step = solver_.stepper().steps_taken();
  // A record from before a restart may give this step's time with other rounding.
  const double earliest = solver_.stepper().time() - discrete.plan.dt / 2;

  if (receivers_) {
    const ScopedTimer timer = solver_.time_output();
    receivers_->record();
  }
  const bool has_row = !history_.rows().empty() && history_.rows().back().time > earliest;
  if (!has_row && (step % history_interval_ == 0 || solver_.finished())) {
    const Diagnostics& row = solver_.measure();
    const ScopedTimer timer = solver_.time_output();
    history_.add(row);
  }
  const bool has_snapshot = !solution_.times().empty() && solution_.times().back() > earliest;
  if (!has_snapshot && is_snapshot_step(step, discrete.plan.steps, output.snapshots)) {
    solver_.measure();  // a field that has blown up throws here, and is never written
    const ScopedTimer timer = solver_.time_output();
    solution_.add_snapshot(solver_.stepper());
  }
  // After the history row, which throws if the field has blown up.
  if (receivers_ && (step % history_interval_ == 0 || solver_.finished())) {
    const ScopedTimer timer = solver_.time_output();
    receivers_->flush();
  }
  if (output.checkpoint_every && step % *output.checkpoint_every == 0) checkpoint(false);
}

/// Until then, a copy of the traces in every checkpoint at most doubles its cost. Not collective.
bool Recorder::traces_outweigh_fields() const {
  const Discretisation& discrete = solver_.discrete();
  if (!receivers_) return false;
  std::int64_t nodes = 0;
  for (const DiscreteGrid& grid : discrete.grids) nodes += grid.nodes.size();
  const auto receivers = static_cast<std::int64_t>(discrete.problem.receivers->points.size());
  return receivers * solver_.stepper().steps_taken() > 2 * nodes;
}

void Recorder::checkpoint(bool is_last) {
  if (receivers_ && !job_.folder().exists()) receivers_->flush();
  if (!job_.folder().exists()) return;
  const std::int64_t step = solver_.stepper().steps_taken();
  const bool long_traces = traces_outweigh_fields();
  if (checkpoint_step_ == step && !(is_last && long_traces)) return;
  solver_.measure();  // nor does it replace a good checkpoint
  const ScopedTimer timer = solver_.time_output();
  const Discretisation& discrete = solver_.discrete();
  if (receivers_) receivers_->flush();
  Checkpoint record{step,
                    discrete.plan.dt,
                    case_keys_,
                    grid_identity(discrete),
                    history_.rows(),
                    solution_.save(),
                    {},
                    {}};
  if (receivers_ && long_traces && !is_last) {
    const Path log = job_.folder() / trace_log_name;
    const std::vector<double>& traces = receivers_->traces();
    on_root(job_.world(),
            [&] { record.logged = logged_ = extend_trace_log(log, traces, logged_); });
  } else if (receivers_) {
    record.traces = receivers_->traces();
  }
  write_checkpoint(job_.folder() / checkpoint_name, record, solver_.spec(), discrete,
                   solver_.stepper(), job_.world());
  checkpoint_step_ = step;
}

}  // namespace overwave
