#include <gtest/gtest.h>

#include "overwave/overwave.hpp"
#include "tests/output/scratch.hpp"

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
