// However a run is cut short, its restart gives the bits of an unbroken one.
#include <chrono>
#include <csignal>
#include <random>
#include <thread>

#include "tests/app/program_test.hpp"

namespace overwave {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

using Restart = ProgramTest;

const std::string stop_at_once = " --set time.wall_limit=1e-9";

TEST_F(Restart, ChainFromStepZeroMatchesAnUnbrokenRun) {
  expect(0, "run hole.toml -o whole");
  EXPECT_THAT(expect(3, "run hole.toml -o a" + stop_at_once).err, HasSubstr("--restart"));
  EXPECT_EQ(summary_text("a", "/status"), "stopped");
  EXPECT_EQ(summary_number("a", "/steps"), 0);
  for (const int steps : {1, 2}) {
    expect(3, "run hole.toml -o a --restart" + stop_at_once);
    EXPECT_EQ(summary_number("a", "/steps"), steps);
  }
  for (const int from : {2, 64}) {
    expect(0, "run hole.toml -o a --restart");
    EXPECT_EQ(summary_number("a", "/restart_step"), from);
    expect_same_results("a", "whole");
    for (const char* key : {"/steps", "/energy_initial", "/energy_final", "/max_error"}) {
      EXPECT_EQ(summary_text("a", key), summary_text("whole", key));
    }
  }
}

TEST_F(Restart, KrylovSolvesResumeToTheSameBits) {
  const std::string command =
      "run hole.toml --set solver.method=gmres --set output.checkpoint_every=99";
  expect(0, command + " -o whole --set output.snapshots=2", {2});
  expect(0, command + " -o a --set output.snapshots=1 --set duration=0.5", {2});
  expect(0, command + " -o a --set output.snapshots=2 --restart", {2});
  expect_same_results("a", "whole");
}

TEST_F(Restart, ExtendsTheEndOnOtherRankCounts) {
  expect(0, "run hole.toml -o whole --set output.snapshots=4");
  expect(0,
         "run hole.toml -o a --set duration=0.25 --set output.snapshots=1 --set "
         "output.checkpoint_every=99",
         {4});
  expect(0, "run hole.toml -o a --restart --set duration=0.5 --set output.snapshots=2");
  expect(0, "run hole.toml -o a --restart --set output.snapshots=4", {3});
  EXPECT_THAT(dataset("a/solution.h5", "/time"), ElementsAre(0, 0.25, 0.5, 0.75, 1));
  for (const char* name : {"/grids/background/u/4", "/grids/hole/u/4", "/grids/hole/u/1"}) {
    EXPECT_THAT(dataset("a/solution.h5", name),
                testing::Pointwise(testing::DoubleNear(1e-12), dataset("whole/solution.h5", name)));
  }
}

TEST_F(Restart, KeepsTheMemoriesOfMatchedLayersOnOtherRankCounts) {
  for (const std::string order : {"4", "8"}) {
    const std::string command = "run " OVERWAVE_SOURCE_DIR
                                "/tests/time/cases/open-cube.toml --set "
                                "output.pictures=false --set output.checkpoint_every=999 --set "
                                "time.dt=0.02 --set scheme.order=" +
                                order;
    expect(0, command + " -o whole --overwrite --set time.end=3 --set output.snapshots=3");
    expect(0, command + " -o a --overwrite --set time.end=2 --set output.snapshots=2", {3});
    expect(0, command + " -o a --restart --set time.end=3 --set output.snapshots=3", {2});
    EXPECT_THAT(dataset("a/solution.h5", "/grids/box/u/3"),
                testing::Pointwise(testing::DoubleNear(1e-12),
                                   dataset("whole/solution.h5", "/grids/box/u/3")));
  }
}

TEST_F(Restart, KeepsItsStepWhenTheEndMoves) {
  expect(0, "run string.toml -o a --set output.checkpoint_every=10");
  const double dt = summary_number("a", "/dt");
  EXPECT_THAT(expect(2, "run string.toml -o a --restart --set time.end=0.3").err,
              HasSubstr("time.end"));
  expect(0, "run string.toml -o a --restart --set time.end=1.2345");
  EXPECT_EQ(summary_number("a", "/dt"), dt);
  EXPECT_NEAR(summary_number("a", "/time"), 1.2345 + dt / 2, dt / 2);
  EXPECT_LT(summary_number("a", "/max_error"), 1e-5);
}

TEST_F(Restart, RefusesWhatWouldChangeTheSolution) {
  EXPECT_THAT(expect(2, "run hole.toml -o a --restart").err, HasSubstr("no checkpoint"));
  expect(3, "run hole.toml -o a" + stop_at_once);
  const std::string checkpoint = text("a/checkpoint.h5");
  EXPECT_THAT(expect(2, "run hole.toml -o a").err, HasSubstr("--overwrite"));
  EXPECT_THAT(expect(2, "run hole.toml -o a --restart --set scheme.order=2", {2}).err,
              HasSubstr("scheme.order was 4 and is now 2"));
  EXPECT_THAT(expect(2, "run hole.toml -o a --restart --set j=3").err,
              AllOf(HasSubstr("parameters.j"), HasSubstr("domain.spacing")));
  EXPECT_TRUE(text("a/checkpoint.h5") == checkpoint);
  expect(0, "run hole.toml -o a --restart --set scheme.order=4 --set title=again");
}

TEST_F(Restart, NamesADamagedCheckpoint) {
  expect(3, "run hole.toml -o a" + stop_at_once);
  const std::string good = text("a/checkpoint.h5");
  std::vector<std::string> damaged{"", good.substr(0, good.size() / 2), good + '\0'};
  for (const std::size_t place :
       {std::size_t{3}, std::size_t{400}, std::size_t{620}, good.size() - 9}) {
    damaged.push_back(good);
    damaged.back()[place] ^= 1;
  }
  for (const std::string& bytes : damaged) {
    write_file(work / "a/checkpoint.h5", bytes);
    EXPECT_THAT(expect(2, "run hole.toml -o a --restart", {&bytes == &damaged.back() ? 3 : 1}).err,
                HasSubstr("a/checkpoint.h5: the checkpoint is damaged"));
  }
}

TEST_F(Restart, MendsTheSolutionFileButTakesNoOtherForIt) {
  expect(0, "run hole.toml -o whole");
  expect(0, "run hole.toml -o other --set k=3");
  expect(3, "run hole.toml -o a" + stop_at_once);
  const std::string own = text("a/solution.h5");

  write_file(work / "a/solution.h5", text("other/solution.h5"));
  EXPECT_THAT(expect(2, "run hole.toml -o a --restart").err, HasSubstr("a/solution.h5"));

  write_file(work / "a/solution.h5", std::string(1000, 'x') + own.substr(1000) + "torn");
  expect(0, "run hole.toml -o a --restart");
  expect_same_results("a", "whole");

  std::filesystem::remove(work / "a/solution.h5");
  EXPECT_THAT(expect(0, "run hole.toml -o a --restart").err,
              HasSubstr("warning: solution.h5 is gone"));
  EXPECT_THAT(dataset("a/solution.h5", "/time"), ElementsAre(1));
}

TEST_F(Restart, TakesNoOtherRunsFileThatIsMostlyZero) {
  const std::string command =
      "run string.toml --set initial.u=0 --set j=400 --set time.end=0.01 --set output.snapshots=2 "
      "--set output.checkpoint_every=999 --set source=[{position=[0.05],signal='t^2'}] -o ";
  expect(0, command + "other --set source.1.amplitude=2");
  expect(0, command + "later --set output.snapshots=3");
  expect(0, command + "a");
  expect(3, command + "unstarted" + stop_at_once);
  for (const auto& [folder, foreign] :
       {std::pair{"a", "other"}, {"a", "later"}, {"unstarted", "other"}}) {
    const std::string file = std::string(folder) + "/solution.h5";
    const std::string bytes = text(std::string(foreign) + "/solution.h5");
    write_file(work / file, bytes);
    EXPECT_THAT(expect(2, command + folder + " --restart", {2}).err, HasSubstr("another run's"));
    EXPECT_TRUE(text(file) == bytes);
  }
}

TEST_F(Restart, SignalToOneRankStopsThemAll) {
  for (const auto& [number, ranks] : {std::pair{SIGTERM, 1}, {SIGINT, 1}, {SIGUSR1, 2}}) {
    const std::string folder = "signal" + std::to_string(number);
    const std::string command = "run hole.toml --set duration=1e5 -o " + folder;
    Process process(work.path(), command, {ranks});
    ASSERT_TRUE(eventually([&] { return exists(folder + "/solution.xdmf"); }));
    kill(process.ranks().back(), number);
    const Outcome outcome = process.wait();
    EXPECT_EQ(outcome.status, 3) << outcome;
    EXPECT_EQ(occurrences(outcome.err, "stopped at step"), 1);
    const double steps = summary_number(folder, "/steps");
    expect(3, command + " --restart" + stop_at_once);
    EXPECT_EQ(summary_number(folder, "/restart_step"), steps);
  }
}

class Kills : public ProgramTest, public testing::WithParamInterface<int> {};
INSTANTIATE_TEST_SUITE_P(, Kills, testing::Values(1, 2), testing::PrintToStringParamName());

// Nearly all of this run's time goes on snapshots and checkpoints, so that is where kills land.
TEST_P(Kills, LeaveNoTrace) {
  const Launch launch{GetParam()};
  const std::string command =
      "run hole.toml --set output.snapshots=64 --set output.checkpoint_every=3 -o ";
  expect(0, command + "whole", launch);
  const double writing = summary_number("whole", "/seconds/output");

  std::mt19937 random(GetParam());
  const int kills = GetParam() == 1 ? 10 : 4;
  for (int n = 0; n < kills; ++n) {
    std::filesystem::remove(work / "a/history.csv");
    Process process(work.path(), command + (n == 0 ? "a" : "a --restart"), launch);
    // The first kill comes in set-up, before any checkpoint.
    ASSERT_TRUE(eventually(
        [&] { return exists("a/history.csv") || (n == 0 && exists("a/overwave.lock")); }));
    const double delay = n == 0 ? 0 : std::uniform_real_distribution(0.0, writing / kills)(random);
    std::this_thread::sleep_for(std::chrono::duration<double>(delay));
    process.kill_all();
    const Outcome outcome = process.wait();
    EXPECT_EQ(occurrences(outcome.err, "error: "), 0) << outcome;
  }
  expect(0, command + "a --restart", launch);
  expect_same_results("a", "whole");
  EXPECT_EQ(files_in("a"), files_in("whole"));
}

}  // namespace
}  // namespace overwave
