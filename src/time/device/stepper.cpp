
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "core/setup_stage.hpp"
#include "time/device/monitor.hpp"
#include "time/planner.hpp"

namespace overwave {
namespace {

/// A check is one pass over the field, about half a step.
constexpr int steps_between_checks = 32;

}  // namespace

struct Stepper::Parts {
  std::unique_ptr<DeviceGrid> grid;
  std::unique_ptr<Integrator> integrator;
  std::unique_ptr<ExactField> exact;  ///< null without an exact solution
  std::unique_ptr<Monitor> monitor;
};

Stepper::Stepper(const Discretisation& discrete, const Communicator& world)
    : parts_(std::make_unique<Parts>()) {
  const SetupStage stage("making the operators and solvers");
  Parts& parts = *parts_;
  world.together(
      [&] { parts.grid = std::make_unique<DeviceGrid>(Space(), discrete, world.rank()); });
  parts.integrator = std::make_unique<Integrator>(*parts.grid, world);
  start();
}

void Stepper::start_again() {
  integrator().renew_drives();
  start();
}

void Stepper::start() {
  Parts& parts = *parts_;
  const Discretisation& discrete = parts.grid->discrete;
  integrator().world.together([&] {
    parts.exact.reset();
    if (discrete.problem.exact)
      parts.exact = std::make_unique<ExactField>(*parts.grid, discrete.problem.exact);
    set_initial_data(*parts.grid, parts.exact.get(), integrator().state());
  });
  integrator().resume(0);
  parts.monitor = std::make_unique<Monitor>(integrator());
  monitor().check();
}

Stepper::~Stepper() = default;

Integrator& Stepper::integrator() const { return *parts_->integrator; }

Monitor& Stepper::monitor() const { return *parts_->monitor; }

void Stepper::step() {
  try {
    integrator().step();
  } catch (const RunError&) {
    monitor().check();  // a field that has blown up is the likelier cause of a failed solve
    throw;
  }
  if (steps_taken() % steps_between_checks == 0)
    integrator().clock.time(PhaseClock::checks, [&] { monitor().check(); });
}

std::int64_t Stepper::steps_taken() const { return integrator().state().step; }

double Stepper::time() const { return parts_->grid->discrete.time_of_step(steps_taken()); }

Diagnostics Stepper::diagnose() { return monitor().diagnose(parts_->exact.get()); }

const std::vector<StateField>& Stepper::fields() const { return integrator().state().fields; }

std::pair<void*, Index3> Stepper::address(Level level, int patch) const {
  const StoredPatch& stored = *parts_->grid->layout.find(patch);
  const State& state = integrator().state();
  wait_for(parts_->grid->space);
  void* const first = with_values(
      level == Level::current ? state.current : state.previous,
      [&](const auto& values) -> void* { return values.data() + stored.slot(stored.nodes.lo); });
  return {first, stored.strides()};
}

void Stepper::resume(std::int64_t steps) {
  Kokkos::fence();  // a caller may have written from another execution space instance
  integrator().resume(steps);
  monitor().accept();
}

double Stepper::explained_energy() const { return monitor().explained(); }

void Stepper::set_explained_energy(double energy) { monitor().set_explained(energy); }

SolverReport Stepper::solver_report() const {
  const Discretisation& discrete = parts_->grid->discrete;
  const char* preconditioner = preconditioner_names[static_cast<int>(discrete.plan.preconditioner)];
  return {solver_names(discrete), krylov_grids(discrete.plan).empty() ? "none" : preconditioner,
          integrator().mean_iterations()};
}

void Stepper::time_phases() { integrator().clock.wait_for_phases(); }

std::vector<std::pair<std::string, double>> Stepper::phase_seconds() const {
  return integrator().clock.seconds();
}

}  // namespace overwave
