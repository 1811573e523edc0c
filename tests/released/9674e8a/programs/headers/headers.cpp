// Uses the public names that the bump example does not, through each of the public headers.
#include <cstdio>
#include <overwave/bench.hpp>
#include <overwave/case.hpp>
#include <overwave/case_builder.hpp>
#include <overwave/convergence.hpp>
#include <overwave/error.hpp>
#include <overwave/field_views.hpp>
#include <overwave/helmholtz.hpp>
#include <overwave/patch.hpp>
#include <overwave/plot.hpp>
#include <overwave/run.hpp>
#include <overwave/runtime.hpp>
#include <overwave/simulation.hpp>
#include <overwave/stability.hpp>
#include <overwave/summary.hpp>
#include <overwave/user_mapping.hpp>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

using namespace overwave;

static_assert(std::is_base_of_v<std::runtime_error, Error>);
static_assert(std::is_base_of_v<Error, InputError> && std::is_base_of_v<Error, RunError>);

// A call compiles only if all its arguments do. It serves for values that vary between machines.
template <class... Values>
void name(const Values&... /*values*/) {}

void name_the_fields(const Summary& s, const GridSummary& grid, const SolverSummary& solver,
                     const LevelSummary& level, const StabilitySummary& growth,
                     const HelmholtzSummary& harmonic, const BenchRow& row) {
  name(s.status, s.message, s.case_name, s.title, s.backend, s.ranks, s.threads, s.dimension,
       s.order, s.points, s.active_points, s.implicit_points, s.interpolation_points, s.grids, s.dt,
       s.explicit_dt, s.planned_steps, *s.steps, *s.restart_step, *s.time, *s.max_abs, *s.max_error,
       *s.energy_initial, *s.energy_final, *s.solver, s.seconds, s.peak_memory_bytes, s.notes,
       s.warnings, s.levels, *s.stability, *s.helmholtz, seconds_in(s, "setup"));
  name(grid.name, grid.family, grid.implicit, grid.cells, grid.lines_added, grid.active_points,
       grid.cfl, solver.method, solver.preconditioner, solver.mean_iterations);
  name(level.j, level.spacing, level.points, level.steps, level.dt, level.max_error, *level.rate,
       level.seconds);
  name(growth.verdict, growth.converged, growth.amplification, growth.amplification_bound,
       growth.growth_rate, *growth.frequency, growth.grid, growth.position, growth.remedy);
  name(harmonic.omega, harmonic.periods, harmonic.iterations, *harmonic.iteration_residual,
       *harmonic.residual, *harmonic.resonance_gap);
  name(row.kernel, row.dimension, row.order, row.size, row.points, row.seconds, row.bytes_per_point,
       row.streams, row.stream_share, row.error, row.tolerance, row.points_per_second());
  name(Status::running, Status::done, Status::stopped, Status::failed, Verdict::stable,
       Verdict::unstable, Verdict::undecided);
}

void name_the_other_calls(const Runtime& runtime) {
  const BuildInfo info = build_info();
  name(version(), info.backend, info.threads, info.libraries, runtime.ranks());
  name(Case::from_file("case.toml", {"j=2"}, UserMappings{{"grid", UserMapping{2, {}}}}));
  name(stability_study("von-neumann", RunOptions{}), compare_benchmarks("a.json", "b.json"));
  runtime.report_failure(Error("where", "cause", "remedy").what(), 1);
}

Case square() {
  CaseBuilder builder("square");
  builder.set("parameters.j", 2).set("domain.spacing", "0.1 / j").set("time.end", 0.5);
  builder.set("exact.u", std::string("sin(3 * x + 4 * y - 5 * t)")).set("output.pictures", false);
  CaseTable& box = builder.add_grid("box", "box");
  box.set("min", {0, 0}).set("max", std::vector<double>{1, 1}).set("boundary", "exact");
  builder.add("receiver").set("position", CaseValue{0.5, 0.5});
  return Case::from_text(builder.toml(), "square.toml");
}

void step_by_hand(const Case& wave_case) {
  Simulation first(wave_case, MPI_COMM_WORLD);
  Simulation simulation(std::move(first));
  simulation.step();
  const GridPatch patch = simulation.patches().at(0);
  const FieldStorage storage = simulation.storage(patch, TimeLevel::current);
  const FieldView<const double> u = field_view<const double>(simulation, patch);
  name(patch.number, patch.first, storage.single, storage.strides, simulation.summary(),
       simulation.positions(patch), simulation.mask(patch));
  std::printf("step %d of \"%s\": t = %.4f, %zu nodes, same memory: %d\n",
              static_cast<int>(simulation.steps_taken()), patch.grid.c_str(), simulation.time(),
              mask_view(simulation, patch).size(), static_cast<int>(u.data() == storage.first));
}

void stop_and_restart(const Case& wave_case) {
  RunOptions options{"run", false, true, MPI_COMM_WORLD};
  options.on_start = [](const Summary& plan) { name(plan); };
  options.on_progress = [](const Progress& at) { name(at.step, at.planned_steps, at.time); };
  options.on_warning = [](const std::string& warning) { std::puts(warning.c_str()); };
  options.stop_requested = [] { return true; };
  std::printf("stopped: %d\n", static_cast<int>(run(wave_case, options).status == Status::stopped));
  options.stop_requested = nullptr;
  options.overwrite = false;
  options.restart = true;
  std::printf("error: %.2e\n", *run(wave_case, options).max_error);

  const PlotReport drawn =
      plot(PlotOptions{output_folder(wave_case, options), "pictures", 0, true, MPI_COMM_WORLD});
  name(drawn.warnings);
  std::printf("drew in %s: %d\n", drawn.folder.c_str(), static_cast<int>(!drawn.files.empty()));
}

void analyse(const Case& wave_case) {
  const Case closed = wave_case.with({"grid.box.boundary=dirichlet", "j=1"});
  std::printf("points: %d\n", static_cast<int>(write_grid(closed).points));
  std::printf("rate: %.1f\n", *converge(wave_case, {2, 4}).levels.at(1).rate);
  std::printf("growth: %.3f\n", stability(closed, {}, 2000).stability->amplification);
  const IterationCallback ignore = [](int /*iterations*/, double /*residual*/) {};
  const Case driven = closed.with({"helmholtz={omega=3, f=1}", "exact.u=0"});
  std::printf("amplitude: %.4f\n", *helmholtz(driven, {}, ignore).max_abs);

  const BenchOptions options{{"box"}, {2}, {4}, {16384}, false, 0.002, [](const std::string&) {}};
  const BenchRow row = bench(options).back();
  std::printf("%s is correct: %d\n", row.kernel.c_str(), static_cast<int>(row.correct()));
}

int main() {
  const Runtime runtime(MPI_COMM_WORLD);
  const Case wave_case = square();
  name(wave_case.title(), wave_case.toml());
  std::printf("%s: j = %g\n", wave_case.name().c_str(), *wave_case.parameter("j"));
  step_by_hand(wave_case);
  stop_and_restart(wave_case);
  analyse(wave_case);
  try {
    name(wave_case.with({"time.ending=1"}));
  } catch (const InputError&) {
    std::puts("an unknown key is refused");
  }
}
