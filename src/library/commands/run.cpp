// The commands `run` and `grid`.
#include <fmt/core.h>

#include <utility>

#include "core/setup_stage.hpp"
#include "io/files/checksum.hpp"
#include "io/grid_file.hpp"
#include "io/result_pictures.hpp"
#include "library/describe.hpp"
#include "library/energy_watch.hpp"
#include "library/measurements.hpp"
#include "library/planned_gpu.hpp"
#include "library/recorder.hpp"
#include "library/spec_of.hpp"
#include "overwave/run.hpp"
#include "overwave/simulation.hpp"
#include "physics/time_harmonic.hpp"
#include "time/discretise.hpp"

namespace overwave {
namespace {

std::vector<std::string> run_files() {
  std::vector<std::string> files = measurement_files();
  files.insert(files.begin(),
               {checkpoint_name, trace_log_name, solution_name, "solution.xdmf", "history.csv",
                receivers_name, "grid.png", "medium.png", "solution.png"});
  return files;
}

/// One time-domain solve, from its first check to its last file.
class Run {
 public:
  /// Without a solver, it makes its own.
  Run(const CaseSpec& spec, const RunOptions& options, Solver* solver)
      : spec_(spec),
        options_(options),
        job_("run", run_files(), spec.name, options),
        pictures_(job_.output_of(spec).pictures),
        stop_poll_(spec_.time.wall_limit, options.stop_requested, job_.world()),
        case_keys_(options.write_files ? case_identity(spec_, job_.world()) : Identity()),
        checkpoint_(find_checkpoint(job_, options, case_keys_)),
        solver_(solver != nullptr ? *solver
                                  : own_solver_.emplace(spec_, job_.world().handle(),
                                                        earlier_run(checkpoint_, true))),
        measurements_(job_, solver_),
        solution_(job_.folder() / solution_name, spec_, checksum(to_text(case_keys_)),
                  solver_.discrete(), job_.world()) {}

  Summary perform() {
    const std::vector<std::string> kept = take_up_earlier_work();
    const auto known = [&] { return annotated(solver_.known_summary()); };
    if (options_.on_start) options_.on_start(known());
    job_.begin(known(), kept);
    return job_.complete([&] { return solve(); }, known);
  }

 private:
  /// Returns the names of the files that stay.
  std::vector<std::string> take_up_earlier_work() {
    if (!checkpoint_) {
      if (options_.restart)
        warning_ =
            "the last run was killed before its first checkpoint, so this one starts from t = 0";
      return {};
    }
    resume(job_, *checkpoint_, solver_);
    if (checkpoint_->snapshots.times.empty()) return {checkpoint_name, trace_log_name};
    if (!job_.folder().holds(solution_name)) {
      warning_ = fmt::format("{} is gone, and with it the snapshots from before the checkpoint",
                             solution_name);
      return {checkpoint_name, trace_log_name};
    }
    solution_.resume(checkpoint_->snapshots);
    return {checkpoint_name, trace_log_name, solution_name, "solution.xdmf"};
  }

  Summary solve() {
    const Discretisation& discrete = solver_.discrete();
    Recorder recorder(job_, solver_, case_keys_, solution_,
                      checkpoint_ ? checkpoint_->history : std::vector<Diagnostics>{},
                      checkpoint_ ? std::move(checkpoint_->traces) : std::vector<double>{});
    if (!checkpoint_) measurements_.take();
    recorder.record();
    if (pictures_) {
      const ScopedTimer timer = solver_.time_output();
      write_grid_picture(job_.folder() / "grid.png", spec_, discrete, job_.world());
    }
    if (const auto reason = step_to_end(recorder)) {
      recorder.last_checkpoint();
      Summary summary = annotated(solver_.summary());
      keep_results(recorder);
      summary.status = Status::stopped;
      summary.message = *reason;
      return summary;
    }
    // A run that is meant to be restarted can also be extended.
    if (checkpoint_ || spec_.output.checkpoint_every || spec_.time.wall_limit)
      recorder.last_checkpoint();
    keep_results(recorder);
    measurements_.write(recorder.traces(), recorder.history(), solution_);
    if (pictures_) {
      const ScopedTimer timer = solver_.time_output();
      write_field_picture(job_.folder() / "solution.png", spec_, discrete, solver_.stepper(),
                          job_.world());
    }
    return annotated(solver_.summary());
  }

  void keep_results(const Recorder& recorder) {
    job_.keep_traces(recorder.traces(), solver_.discrete());
    job_.keep_fields({"u"}, current_field(solver_.discrete(), solver_.stepper()),
                     solver_.discrete());
  }

  /// Returns the reason if it stops early.
  std::optional<std::string> step_to_end(Recorder& recorder) {
    const Stepper& stepper = solver_.stepper();
    while (!solver_.finished()) {
      // A restart always takes a step, so that a chain of them ends whatever the wall limit.
      if (!checkpoint_ || stepper.steps_taken() > checkpoint_->step) {
        if (auto reason = stop_poll_.reason_to_stop()) return reason;
      }
      solver_.step();
      measurements_.take();
      recorder.record();
      watch_energy(recorder.history());
      if (options_.on_progress) {
        options_.on_progress(
            {stepper.steps_taken(), solver_.discrete().plan.steps, stepper.time()});
      }
    }
    return {};
  }

  /// Warns once, as soon as a new row shows it.
  void watch_energy(const std::vector<Diagnostics>& history) {
    if (energy_warning_ || std::exchange(rows_watched_, history.size()) == history.size()) return;
    if (!is_unforced(solver_.discrete()) || may_be_an_echo(solver_.discrete(), history)) return;
    energy_warning_ = rising_energy(history, solver_.discrete().plan.dt);
    if (energy_warning_ && options_.on_warning) options_.on_warning(*energy_warning_);
  }

  Summary annotated(Summary summary) const {
    if (checkpoint_) summary.restart_step = checkpoint_->step;
    measurements_.annotate(summary);
    if (!warning_.empty()) summary.warnings.push_back(warning_);
    if (energy_warning_) summary.warnings.push_back(*energy_warning_);
    return summary;
  }

  const CaseSpec& spec_;
  const RunOptions& options_;
  Job job_;
  bool pictures_;
  StopPoll stop_poll_;
  Identity case_keys_;
  std::optional<Checkpoint> checkpoint_;
  std::optional<Solver> own_solver_;
  Solver& solver_;
  Measurements measurements_;
  SolutionFile solution_;
  std::string warning_;
  std::optional<std::string> energy_warning_;
  std::size_t rows_watched_ = 0;
};

}  // namespace

Summary run(const Case& wave_case, const RunOptions& options) {
  return Run(spec_of(wave_case), options, nullptr).perform();
}

Summary run(Simulation& simulation, const RunOptions& options) {
  if (simulation.steps_taken() > 0 || options.restart)
    throw InputError("", "a simulation can only be run from its start",
                     "Reset it first, and leave out the restart.");
  Solver& solver = solver_of(simulation);
  RunOptions own = options;
  own.communicator = solver.world().handle();
  return Run(solver.spec(), own, &solver).perform();
}

Summary write_grid(const Case& wave_case, const RunOptions& options) {
  require_files(options, "grid");
  const Job job("grid", {"grid.h5", "grid.xdmf", "grid.png", "medium.png"}, wave_case, options);
  const Communicator& world = job.world();
  const Stopwatch watch;
  const CaseSpec& spec = spec_of(wave_case);
  const bool harmonic = spec.helmholtz && spec.helmholtz->only;
  const Discretisation discrete =
      discretise(harmonic ? time_harmonic(spec) : Problem(spec), world, {}, planned_gpu(world));
  const double setup = watch.seconds();
  Summary summary = describe(spec, discrete, world);
  if (options.on_start) options.on_start(summary);
  job.begin(summary);

  const auto write = [&] {
    const SetupStage stage("writing the grids");
    const Path data = job.folder() / "grid.h5";
    write_grid_file(data, spec, discrete, world, false);
    on_root(world, [&] { write_grid_xdmf(data, discrete.overset); });
    if (spec.output.pictures) write_grid_picture(job.folder() / "grid.png", spec, discrete, world);
    const double total = watch.seconds();
    summary.seconds = {{"total", total}, {"setup", setup}, {"output", total - setup}};
    take_largest_costs(summary, world);
    summary.status = Status::done;
    return summary;
  };
  return job.complete(write, [&] { return summary; });
}

}  // namespace overwave
