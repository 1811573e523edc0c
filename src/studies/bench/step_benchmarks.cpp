// Whole steps and their implicit solves, checked against the exact solution.

#include "discrete/node_roles.hpp"
#include "studies/bench/benchmarks.hpp"
#include "time/stepper.hpp"

namespace overwave::benchmarks {
namespace {

constexpr int checked_steps = 10;

BenchRow check(const Setting& setting, Stepper& stepper) {
  while (stepper.steps_taken() < checked_steps) stepper.step();
  BenchRow row;
  row.error = stepper.diagnose().max_error.value();
  row.tolerance = wave_tolerance(setting);
  return row;
}

std::int64_t advanced_points(const Discretisation& discrete, bool implicit_only) {
  std::int64_t points = 0;
  for (std::size_t n = 0; n < discrete.grids.size(); ++n) {
    if (implicit_only && !discrete.plan.implicit[n]) continue;
    points += advanced_nodes(discrete.grids[n], discrete.overset.masks[n]).size();
  }
  return points;
}

BenchRow whole_step(const Setting& setting, const Problem& problem, int words) {
  const Discretisation discrete = discretise(problem, setting.world);
  Stepper stepper(discrete, setting.world);
  BenchRow row = check(setting, stepper);
  row.points = advanced_points(discrete, false);
  row.seconds = time_calls(setting, [&] { stepper.step(); });
  row.bytes_per_point = words * setting.word();
  return row;
}

BenchRow solve(const Setting& setting, const Problem& problem) {
  const Discretisation discrete = discretise(problem, setting.world);
  Stepper stepper(discrete, setting.world);
  stepper.time_phases();
  BenchRow row = check(setting, stepper);
  row.points = advanced_points(discrete, true);
  const auto clock = [&] {
    for (const auto& [phase, seconds] : stepper.phase_seconds()) {
      if (phase == "implicit") return seconds;
    }
    return 0.0;
  };
  row.seconds = time_calls(
      setting, [&] { stepper.step(); }, clock);
  // Three levels read, one written and a slot; and a product with the matrix an iteration.
  const int d = setting.dimension;
  const int entries = setting.order == 4 ? 2 * d * (d + 1) + 1 : 2 * d + 1;
  row.bytes_per_point = 36 + stepper.solver_report().mean_iterations * (24 + 12 * entries);
  return row;
}

}  // namespace

BenchRow direct_solve(const Setting& setting) {
  Problem problem = scene_problem(Scene::blocks, setting);
  problem.solver.method = SolverMethod::direct;
  return solve(setting, problem);
}

BenchRow krylov_solve(const Setting& setting) {
  Problem problem = scene_problem(Scene::driven_box, setting, Stepping::implicit_steps);
  problem.solver.method = SolverMethod::gmres;
  problem.time.cfl = 4;
  set_wave(problem,
           plane_wave(cell_phase / problem.time.cfl, Vec3(1)));  // one that long steps can follow
  return solve(setting, problem);
}

BenchRow default_step(const Setting& setting) {
  return whole_step(setting, scene_problem(Scene::body, setting), 3);
}

BenchRow damped_step(const Setting& setting) {
  Problem problem = scene_problem(Scene::body, setting);
  problem.scheme.upwind.reach.reset();
  problem.scheme.upwind.corrections = 1;
  return whole_step(setting, problem, 7);
}

BenchRow curved_step(const Setting& setting) {
  Problem problem = scene_problem(Scene::ring, setting, Stepping::explicit_steps);
  problem.scheme.upwind.type = UpwindType::none;
  return whole_step(setting, problem, curved_words(setting));
}

}  // namespace overwave::benchmarks
