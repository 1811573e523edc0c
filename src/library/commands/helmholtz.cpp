#include "overwave/helmholtz.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "library/commands/harmonic_results.hpp"
#include "library/describe.hpp"
#include "library/planned_gpu.hpp"
#include "library/recorder.hpp"
#include "library/spec_of.hpp"
#include "physics/incident_wave.hpp"
#include "physics/time_harmonic.hpp"
#include "studies/far_field.hpp"
#include "time/discretise.hpp"
#include "time/planner.hpp"

namespace overwave {
namespace {

std::vector<std::string> files_with_checkpoint() {
  std::vector<std::string> files = harmonic_files();
  files.emplace_back(checkpoint_name);
  return files;
}

CaseSpec harmonic_case(CaseSpec spec) {
  static_cast<Problem&>(spec) = time_harmonic(spec);
  return spec;
}

/// A restart may ask for more of the iteration, but not for another equation.
Identity harmonic_identity(const CaseSpec& spec, const Communicator& world) {
  Identity identity = case_identity(spec, world);
  for (const char* key : {"tolerance", "max_iterations", "periods", "far_field"}) {
    identity.erase(std::string("helmholtz.") + key);
  }
  identity.erase("solver.tolerance");
  identity["command"] = "helmholtz";
  return identity;
}

/// The most iterations of a cycle: GMRES keeps a vector for each. Collective.
int restart_length(const Discretisation& discrete, const Communicator& world) {
  constexpr double fewest = 10, most = 200, others = 5;
  constexpr double bytes_a_rank = 6e9;  // a device's memory may be much less than its host's
  double nodes = 0;
  for (const ComponentGrid& grid : discrete.overset.grids) {
    nodes += static_cast<double>(grid.nodes.grown(grid.dimension, 3).size());
  }
  const double vector = 2 * sizeof(double) * nodes;
  const double memory =
      std::min(available_memory(world), planned_gpu(world).value_or(Gpu()).memory);
  if ((fewest + others) * vector > memory) {
    throw InputError(discrete.problem.file,
                     fmt::format("WaveHoltz needs at least {:.3g} GB for this case, but there are "
                                 "{:.3g} GB of memory",
                                 (fewest + others) * vector / 1e9, memory / 1e9),
                     "Raise domain.spacing, or run on more nodes.");
  }
  const double spare = std::min(0.4 * memory, bytes_a_rank * world.size());
  return static_cast<int>(std::clamp(spare / vector - others, fewest, most));
}

/// One time-harmonic solve, from its first check to its last file.
class HarmonicRun {
 public:
  HarmonicRun(const Case& wave_case, const RunOptions& options, const IterationCallback& callback)
      : spec_(harmonic_case(spec_of(wave_case))),
        settings_(*spec_.helmholtz),
        options_(options),
        on_iteration_(callback),
        job_("helmholtz", files_with_checkpoint(), wave_case, options),
        stop_poll_(spec_.time.wall_limit, options.stop_requested, job_.world()),
        case_keys_(harmonic_identity(spec_, job_.world())),
        checkpoint_(find_checkpoint(job_, options, case_keys_)),
        discrete_(discretise_for_device(spec_, job_.world(), earlier_run(checkpoint_, false))),
        periods_(periods_of_a_pass(discrete_)),
        restart_(restart_length(discrete_, job_.world())),
        stepper_(discrete_, job_.world()),
        solver_(stepper_, periods_, restart_, job_.world()),
        right_side_(solver_.helmholtz_residual()),
        summary_(describe(spec_, discrete_, job_.world())) {}

  Summary perform() {
    plan_far_field();
    summary_.helmholtz = HelmholtzSummary{settings_.omega, periods_, 0, {}, {}, {}};
    if (right_side_ == 0 && !spec_.incident) {
      summary_.warnings.push_back(settings_.origin +
                                  ": nothing drives the field, so it is zero. Give helmholtz.f, a "
                                  "[[source]], [incident] or wall data");
    }
    if (checkpoint_) {
      refuse_other_grids(job_, *checkpoint_, discrete_);
      summary_.restart_step = steps_ = checkpoint_step_ = checkpoint_->step;
    }
    setup_seconds_ = watch_.seconds();
    if (options_.on_start) options_.on_start(known());
    job_.begin(known(), checkpoint_ ? std::vector<std::string>{checkpoint_name}
                                    : std::vector<std::string>{});
    return job_.complete([&] { return solve(); }, [&] { return known(); });
  }

 private:
  void plan_far_field() {
    if (settings_.far_field == 0 || (!settings_.far_field && !open_box(spec_))) return;
    const std::string obstacle = far_field_obstacle(discrete_);
    with_far_field_ = obstacle.empty();
    if (with_far_field_) return;
    if (settings_.far_field) {
      throw InputError(settings_.origin, "there is no far field: " + obstacle,
                       "Change that, or remove helmholtz.far_field.");
    }
    summary_.notes.push_back("no far field: " + obstacle);
  }

  Summary solve() {
    std::optional<std::string> reason;
    {
      const ScopedTimer timer(stepping_seconds_);
      reason = iterate();
    }
    if (reason || checkpoint_ || spec_.output.checkpoint_every || spec_.time.wall_limit) {
      checkpoint();
    }
    if (!reason) finish();
    Summary summary = known();
    take_largest_costs(summary, job_.world());
    summary.status = reason ? Status::stopped : Status::done;
    summary.message = reason.value_or("");
    return summary;
  }

  /// Returns the reason if it stops early.
  std::optional<std::string> iterate() {
    const double first = start_cycle();
    double left = first;
    if (checkpoint_) {
      load_checkpoint(job_.folder() / checkpoint_name, *checkpoint_, discrete_, stepper_,
                      job_.world());
      solver_.restore();
      left = start_cycle();
    }
    HelmholtzSummary& found = *summary_.helmholtz;
    const auto record = [&] { found.iteration_residual = first > 0 ? left / first : 0; };
    // Near a resonance u is far larger than b, and so is the rounding error of a pass.
    for (record(); left > 2 * settings_.tolerance * std::max(first, solver_.length()); record()) {
      const double before = left;
      while (left > settings_.tolerance * first && solver_.cycle_length() < restart_ &&
             found.iterations < settings_.max_iterations) {
        left = solver_.iterate();
        steps_ += pass_steps();
        ++found.iterations;
        record();
        if (on_iteration_) on_iteration_(found.iterations, left / first);
        if (auto reason = stop_poll_.reason_to_stop()) return reason;
        const std::optional<std::int64_t>& every = spec_.output.checkpoint_every;
        if (every && steps_ - checkpoint_step_ >= *every) checkpoint();
      }
      watch_resonance();
      if (solver_.cycle_length() == 0) throw not_converged(false);
      const bool seemed_done = left <= settings_.tolerance * first;
      solver_.finish_cycle();
      left = start_cycle();
      record();
      if (seemed_done && left > before / 2 && left > 2 * settings_.tolerance * solver_.length()) {
        throw not_converged(true);
      }
    }
    solver_.accept_pass();
    return std::nullopt;
  }

  std::int64_t pass_steps() const { return periods_ * discrete_.plan.steps; }

  double start_cycle() {
    steps_ += pass_steps();
    const double left = solver_.start_cycle();
    if (std::isfinite(left)) return left;
    throw RunError(spec_.file, "the iteration broke down: its field is not finite",
                   "Scale the data down, or change helmholtz.omega a little.");
  }

  RunError not_converged(bool stalled) const {
    const HelmholtzSummary& found = *summary_.helmholtz;
    return {settings_.origin,
            fmt::format("WaveHoltz did not converge: the residual {} {:.2g} after {} iterations, "
                        "and helmholtz.tolerance is {:.2g}",
                        stalled ? "has stalled at" : "is", *found.iteration_residual,
                        found.iterations, settings_.tolerance),
            stalled ? "Rounding error allows no less. Raise helmholtz.tolerance."
                    : "Raise helmholtz.max_iterations, helmholtz.periods or helmholtz.tolerance."};
  }

  /// Warns once, after the first cycle that shows it.
  void watch_resonance() {
    const std::optional<double> gap = resonance_gap(solver_, discrete_, periods_);
    if (!gap) return;
    std::optional<double>& least = summary_.helmholtz->resonance_gap;
    const bool warned = least && resonance_warning(discrete_, *least);
    least = std::min(*gap, least.value_or(*gap));
    const std::optional<std::string> warning = resonance_warning(discrete_, *least);
    if (warned || !warning) return;
    summary_.warnings.push_back(*warning);
    if (options_.on_warning) options_.on_warning(*warning);
  }

  void checkpoint() {
    if (!job_.folder().exists()) return;
    solver_.store();
    Checkpoint record;
    record.step = checkpoint_step_ = steps_;
    record.dt = discrete_.plan.dt;
    record.case_keys = case_keys_;
    record.grids = grid_identity(discrete_);
    write_checkpoint(job_.folder() / checkpoint_name, record, spec_, discrete_, stepper_,
                     job_.world());
  }

  void finish() {
    const ScopedTimer timer(output_seconds_);
    const double residual = solver_.helmholtz_residual();
    summary_.helmholtz->residual = right_side_ > 0 ? residual / right_side_ : residual;
    summary_.max_abs = solver_.max_abs(1, field_added_to_output(discrete_.problem));
    if (discrete_.problem.exact) summary_.max_error = solver_.max_abs(-1, discrete_.problem.exact);
    write_harmonic_results(job_, spec_, discrete_, stepper_, solver_, with_far_field_);
  }

  /// Not collective.
  Summary known() const {
    Summary summary = summary_;
    summary.steps = steps_;
    const SolverReport report = stepper_.solver_report();
    summary.solver = {report.method, report.preconditioner, report.mean_iterations};
    summary.seconds = {{"total", watch_.seconds()},
                       {"setup", setup_seconds_},
                       {"stepping", stepping_seconds_},
                       {"output", output_seconds_}};
    for (const auto& phase : stepper_.phase_seconds()) summary.seconds.push_back(phase);
    return summary;
  }

  Stopwatch watch_;
  const CaseSpec spec_;
  const HelmholtzSpec& settings_;
  const RunOptions& options_;
  const IterationCallback& on_iteration_;
  Job job_;
  StopPoll stop_poll_;
  Identity case_keys_;
  std::optional<Checkpoint> checkpoint_;
  Discretisation discrete_;
  int periods_, restart_;
  Stepper stepper_;
  WaveHoltz solver_;
  double right_side_;  ///< the residual of u = 0
  Summary summary_;
  bool with_far_field_ = false;
  std::int64_t steps_ = 0, checkpoint_step_ = 0;
  double setup_seconds_ = 0, stepping_seconds_ = 0, output_seconds_ = 0;
};

}  // namespace

Summary helmholtz(const Case& wave_case, const RunOptions& options,
                  const IterationCallback& on_iteration) {
  return HarmonicRun(wave_case, options, on_iteration).perform();
}

}  // namespace overwave
