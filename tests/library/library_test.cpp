#include <gtest/gtest.h>

#include "overwave/overwave.hpp"
#include "tests/io/scratch.hpp"

namespace overwave {
namespace {

Case string_case() {
  return Case::from_text(R"toml(
    parameters.j = 40
    grid = [{ name = "string", type = "box", min = [0], max = [1], cells = ["j"], boundary = "neumann" }]
    exact.u = "cos(pi * x) * cos(pi * t)"
    time = { end = 1, dt = 0.02 }
    output.pictures = false)toml");
}

TEST(Case, OverridesAddUpAndLeaveTheOriginal) {
  const Case original = string_case();
  const Case changed = original.with({"j=10"}).with({"title=short"});
  EXPECT_EQ(changed.parameter("j"), 10);
  EXPECT_EQ(changed.title(), "short");
  EXPECT_EQ(original.parameter("j"), 40);
  EXPECT_EQ(Case::from_text(changed.toml()).parameter("j"), 10);
  EXPECT_FALSE(original.parameter("k"));
  EXPECT_THROW(original.with({"scheme.order=3"}), InputError);
}

/// With c = 1 + x, sqrt(c) cos(k log(c) - omega t) is a solution if omega^2 = k^2 + 1/4.
CaseBuilder graded_strip(std::vector<std::size_t> shape, std::vector<double> speeds) {
  CaseBuilder builder("strip");
  builder.set("domain.spacing", 0.02).set("time.end", 0.5).set("output.pictures", false);
  builder.set("exact.u", "sqrt(1 + x) * cos(6 * log(1 + x) - sqrt(36.25) * t)");
  builder.set_array("domain.wave_speed.values", std::move(shape), std::move(speeds));
  builder.set("domain.wave_speed.min", {-0.5, -1.0}).set("domain.wave_speed.max", {1.5, 1.0});
  builder.add_grid("strip", "box")
      .set("min", {0, 0})
      .set("max", {1.0, 0.3})
      .set("boundary", "exact");
  return builder;
}

TEST(CaseBuilder, TakesAMediumFromAnArrayInMemory) {
  std::vector<double> speeds(2 * 81);
  for (std::size_t n = 0; n < speeds.size(); ++n)
    speeds[n] = 0.5 + 0.025 * static_cast<double>(n % 81);
  Simulation simulation(graded_strip({2, 81}, speeds).build().with({"scheme.order=4"}));
  while (!simulation.finished()) simulation.step();
  EXPECT_LT(simulation.summary().max_error.value(), 5e-6);

  EXPECT_THROW(graded_strip({2, 80}, speeds).build(), InputError);
  EXPECT_THROW(graded_strip({162}, speeds).build(), InputError);
  EXPECT_THROW(graded_strip({2, 2}, {1, 1, 0, 1}).build(), InputError);
}

TEST(CaseBuilder, ARestartNoticesAChangedArray) {
  const Scratch scratch;
  RunOptions options;
  options.folder = scratch.path();
  options.stop_requested = [] { return true; };
  EXPECT_EQ(run(graded_strip({2, 2}, {0.5, 2.5, 0.5, 2.5}).build(), options).status,
            Status::stopped);
  options.restart = true;
  options.stop_requested = nullptr;
  EXPECT_THROW(run(graded_strip({2, 2}, {0.5, 2.5, 0.5, 2.4}).build(), options), InputError);
  EXPECT_EQ(run(graded_strip({2, 2}, {0.5, 2.5, 0.5, 2.5}).build(), options).status, Status::done);
}

TEST(Runtime, LeavesAloneWhatItDidNotStart) {
  { const Runtime inner; }
  EXPECT_EQ(Simulation(string_case(), MPI_COMM_SELF).summary().points, 41);
}

TEST(Simulation, StepsToTheResultOfAStoppedAndRestartedRun) {
  Simulation simulation(string_case());
  while (!simulation.finished()) simulation.step();
  const Summary stepped = simulation.summary();
  EXPECT_EQ(simulation.steps_taken(), 50);
  EXPECT_EQ(stepped.status, Status::done);
  EXPECT_LT(stepped.max_error.value(), 1e-5);

  const Scratch scratch;
  RunOptions options;
  options.folder = scratch.path();
  std::int64_t step = 0;
  options.on_progress = [&](const Progress& progress) { EXPECT_EQ(progress.step, ++step); };
  options.stop_requested = [&] { return step > 3; };
  EXPECT_EQ(run(string_case(), options).status, Status::stopped);
  options.restart = true;
  options.stop_requested = nullptr;
  const Summary restarted = run(string_case(), options);
  EXPECT_EQ(step, 50);
  EXPECT_EQ(restarted.max_error, stepped.max_error);
  EXPECT_EQ(restarted.energy_initial, stepped.energy_initial);
}

TEST(Converge, RatesHoldWhenTheLevelSetsTheCells) {
  const Scratch scratch;
  RunOptions options;
  options.folder = scratch.path();
  const Case timed = string_case().with({"time.dt=0.4/j", "time.end=0.6", "scheme.order=2"});
  const Summary study = converge(timed, {20, 40, 60}, options);
  ASSERT_EQ(study.levels.size(), 3);
  EXPECT_FALSE(study.levels[0].rate);
  EXPECT_NEAR(study.levels[2].rate.value(), 2, 0.1);
}

}  // namespace
}  // namespace overwave
