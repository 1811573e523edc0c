#include "overwave/stability.hpp"

#include <algorithm>
#include <cmath>

#include "io/result_pictures.hpp"
#include "library/describe.hpp"
#include "library/job.hpp"
#include "library/spec_of.hpp"
#include "studies/growth.hpp"
#include "time/discretise.hpp"
#include "time/remedy.hpp"

namespace overwave {
namespace {

/// From the modelled cost of a step, not a clock, so that the answer does not depend on the load.
std::int64_t usual_steps(const Discretisation& discrete) {
  double nanoseconds = 5e3;
  for (const Patch& patch : discrete.partition.patches) {
    nanoseconds += patch_cost(discrete.overset, discrete.plan.costs, patch);
  }
  return std::llround(std::clamp(60e9 / nanoseconds, 1000.0, 500000.0));
}

StabilitySummary report_on(const Growth& growth, const StepOperator& step,
                           const Discretisation& discrete) {
  const double dt = discrete.plan.dt;
  const StepOperator::Place peak = step.peak(growth.mode);
  const ComponentGrid& grid = discrete.overset.grids[peak.grid];
  StabilitySummary result;
  result.verdict = growth.unstable    ? Verdict::unstable
                   : growth.converged ? Verdict::stable
                                      : Verdict::undecided;
  result.converged = growth.converged;
  result.symmetric = growth.proved;
  result.amplification = std::exp(growth.estimate);
  result.amplification_bound = std::exp(growth.bound);
  result.growth_rate = growth.estimate / dt;
  if (growth.phase) result.frequency = *growth.phase / dt;
  result.grid = grid.name;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    result.position.push_back(grid.position(peak.node)[axis]);
  }
  if (growth.unstable)
    result.remedy = remedy_for_growth(discrete, peak.grid, peak.node, *result.frequency);
  return result;
}

/// Makes the mode the stepper's field, with a peak of 1.
void show_mode(Vector mode, StepOperator& step) {
  double own = 1e-300;
  for (std::size_t n = 0; n < mode.size() / 2; ++n) own = std::max(own, std::abs(mode[n]));
  const double largest = step.world().max(own);
  for (double& value : mode) value /= largest;
  step.load(mode);
}

SolverSummary solver_summary(const Stepper& stepper) {
  const SolverReport report = stepper.solver_report();
  return {report.method, report.preconditioner, report.mean_iterations};
}

}  // namespace

Summary stability(const Case& wave_case, const RunOptions& options,
                  std::optional<std::int64_t> steps) {
  if (steps && (*steps < 100 || *steps > 1'000'000'000'000)) {
    throw InputError("--steps", "the number of steps must be from 100 to 1e12",
                     "For example: --steps 200000.");
  }
  const Job job("stability", {"mode.png"}, wave_case, options);
  const Stopwatch watch;
  const CaseSpec& spec = spec_of(wave_case);
  const Discretisation discrete = homogeneous(discretise_for_device(spec, job.world()));
  Stepper stepper(discrete, job.world());
  const double setup = watch.seconds();
  Summary summary = describe(spec, discrete, job.world());
  summary.solver = solver_summary(stepper);
  if (options.on_start) options.on_start(summary);
  job.begin(summary);

  const auto search = [&] {
    const std::int64_t allowed = steps.value_or(usual_steps(discrete));
    StepOperator step(discrete, stepper, job.world());
    StopPoll poll({}, options.stop_requested, job.world());
    const Growth growth = find_growth(step, allowed, [&] {
      if (const auto reason = poll.reason_to_stop()) throw RunError(spec.file, *reason, "");
      const std::int64_t taken = std::min(step.steps_taken(), allowed);
      if (options.on_progress)
        options.on_progress({taken, allowed, static_cast<double>(taken) * discrete.plan.dt});
    });
    const double searched = watch.seconds();
    summary.stability = report_on(growth, step, discrete);
    show_mode(growth.mode, step);
    job.keep_fields({"u"}, current_field(discrete, stepper), discrete);
    if (job.output_of(spec).pictures) {
      write_field_picture(
          job.folder() / "mode.png", spec, discrete, stepper, job.world(),
          growth.phase ? "the least stable mode found" : "what is left of random data");
    }
    summary.steps = step.steps_taken();
    summary.solver = solver_summary(stepper);
    finish_search(summary, setup, searched, watch.seconds(), job.world());
    return summary;
  };
  return job.complete(search, [&] { return summary; });
}

}  // namespace overwave
