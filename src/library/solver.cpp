#include "library/solver.hpp"

#include "io/checkpoint.hpp"
#include "library/describe.hpp"
#include "library/moving_jumps.hpp"
#include "physics/time_harmonic.hpp"
#include "time/change_drives.hpp"

namespace overwave {
namespace {

const CaseSpec& in_time(const CaseSpec& spec) {
  if (!spec.helmholtz || !spec.helmholtz->only) return spec;
  throw InputError(
      spec.helmholtz->origin, "the case is time-harmonic, and has no time.end",
      "Solve it with overwave helmholtz, or add a [time] table with the time to run to.");
}

/// A restart takes no initial data.
Discretisation checked_discretisation(const CaseSpec& spec, const Communicator& world,
                                      const std::optional<EarlierRun>& earlier) {
  Discretisation discrete = discretise_for_device(spec, world, earlier);
  if (spec.infers_velocity && !earlier) refuse_moving_jumps(spec.initial.u, discrete, world);
  return discrete;
}

}  // namespace

Solver::Solver(const CaseSpec& spec, MPI_Comm communicator,
               const std::optional<EarlierRun>& earlier)
    : world_(communicator),
      spec_(in_time(spec)),
      discrete_(checked_discretisation(spec_, world_, earlier)),
      stepper_(discrete_, world_),
      setup_seconds_(lifetime_.seconds()) {}

void Solver::step() {
  if (!initial_energy_) measure();
  const ScopedTimer timer(stepping_seconds_);
  measured_.reset();
  stepper_.step();
}

const Diagnostics& Solver::measure() {
  const ScopedTimer timer(diagnostics_seconds_);
  if (!measured_) measured_ = stepper_.diagnose();
  if (!initial_energy_) initial_energy_ = measured_->energy;
  return *measured_;
}

void Solver::reset(const CaseSpec& spec) {
  const Stopwatch watch;
  const std::vector<std::string> changes =
      differences(case_identity(spec_, world_, false), case_identity(in_time(spec), world_, false));
  if (!changes.empty()) {
    throw InputError(spec.file, "the set-up cannot be kept: " + changes.front(),
                     "Only sources, receivers, the incident wave, [output] and time.end may "
                     "change. Make a new simulation.");
  }
  world_.together([&] { change_drives(discrete_, spec); });
  spec_ = spec;
  stepper_.start_again();
  measured_.reset();
  initial_energy_.reset();
  lifetime_ = watch;
  setup_seconds_ = watch.seconds();
  stepping_seconds_ = diagnostics_seconds_ = output_seconds_ = 0;
}

void Solver::take_up_changed_fields() {
  stepper_.resume(stepper_.steps_taken());
  measured_.reset();
  if (stepper_.steps_taken() == 0) initial_energy_.reset();
}

Summary Solver::known_summary() const {
  Summary summary = describe(spec_, discrete_, world_);
  summary.steps = stepper_.steps_taken();
  summary.time = stepper_.time();
  summary.energy_initial = initial_energy_;
  if (measured_) {
    summary.max_abs = measured_->max_abs;
    summary.max_error = measured_->max_error;
    summary.energy_final = measured_->energy;
  }
  const SolverReport report = stepper_.solver_report();
  summary.solver = {report.method, report.preconditioner, report.mean_iterations};
  summary.seconds = {{"total", lifetime_.seconds()},
                     {"setup", setup_seconds_},
                     {"stepping", stepping_seconds_},
                     {"diagnostics", diagnostics_seconds_},
                     {"output", output_seconds_}};
  for (const auto& phase : stepper_.phase_seconds()) summary.seconds.push_back(phase);
  return summary;
}

Summary Solver::summary() {
  measure();
  Summary summary = known_summary();
  summary.status = finished() ? Status::done : Status::running;
  take_largest_costs(summary, world_);
  return summary;
}

}  // namespace overwave
