// Whole steps and their implicit solves, checked against the exact solution.
#include <fmt/format.h>

#include "bench/scenes.hpp"
#include "operators/node_roles.hpp"
#include "stepping/stepper.hpp"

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

std::int64_t advanced_points(const Problem& problem, bool implicit_only) {
  std::int64_t points = 0;
  for (std::size_t n = 0; n < problem.overset.grids.size(); ++n) {
    if (implicit_only && !problem.plan.implicit[n]) continue;
    points += advanced_nodes(problem.overset.grids[n], problem.overset.masks[n]).size();
  }
  return points;
}

BenchRow whole_step(const Setting& setting, Scene scene, const std::vector<std::string>& changes,
                    int words) {
  const Problem problem = prepare_scene(scene, setting, changes);
  Stepper stepper(problem, setting.world);
  BenchRow row = check(setting, stepper);
  row.points = advanced_points(problem, false);
  row.seconds = time_calls(setting, [&] { stepper.step(); });
  row.bytes_per_point = words * setting.word();
  return row;
}

BenchRow solve(const Setting& setting, Scene scene, const std::vector<std::string>& changes) {
  const Problem problem = prepare_scene(scene, setting, changes);
  Stepper stepper(problem, setting.world);
  stepper.time_phases();
  BenchRow row = check(setting, stepper);
  row.points = advanced_points(problem, true);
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
  return solve(setting, Scene::blocks, {"solver.method=direct", "grid.room.stepping=explicit"});
}

BenchRow krylov_solve(const Setting& setting) {
  constexpr double cfl = 4;
  // A longer wave, which the long steps can follow.
  return solve(setting, Scene::box,
               {"scheme.stepping=implicit", "solver.method=gmres", fmt::format("time.cfl={}", cfl),
                fmt::format("exact={{type = 'plane-wave', k = {}}}", cell_phase / cfl),
                "grid.room.boundary=wave"});
}

BenchRow default_step(const Setting& setting) { return whole_step(setting, Scene::body, {}, 3); }

BenchRow damped_step(const Setting& setting) {
  return whole_step(setting, Scene::body,
                    {"scheme.upwind.reach=all", "scheme.upwind.corrections=1"}, 7);
}

BenchRow curved_step(const Setting& setting) {
  return whole_step(setting, Scene::ring, {"scheme.stepping=explicit", "scheme.upwind.type=none"},
                    curved_words(setting));
}

}  // namespace overwave::benchmarks
