#include "tests/app/program_test.hpp"

namespace overwave {
namespace {

using testing::HasSubstr;
using testing::Not;

using Stability = ProgramTest;

const std::string undamped = " --set scheme.upwind.type=none --set time.dt=0.03";

TEST_F(Stability, AnUnstableStepIsAResultOnAnyNumberOfRanks) {
  const Outcome alone =
      expect(0, "stability hole.toml -o one --set output.pictures=true" + undamped);
  EXPECT_THAT(alone.out, HasSubstr("unstable: a mode grows"));
  EXPECT_EQ(summary_text("one", "/verdict"), "unstable");
  EXPECT_THAT(summary_text("one", "/remedy"), HasSubstr("scheme.upwind.type"));
  EXPECT_THAT(files_in("one"), testing::ElementsAre("mode.png", "summary.json"));

  const std::string explicit_steps = " --set grid.hole.stepping=explicit --set time.dt=0.05";
  expect(0, "stability hole.toml -o one" + explicit_steps);
  expect(0, "stability hole.toml -o three" + explicit_steps, {3});
  EXPECT_GT(summary_number("one", "/amplification"), 1.1);
  EXPECT_NEAR(summary_number("three", "/amplification"), summary_number("one", "/amplification"),
              1e-8);
}

TEST_F(Stability, SaysWhenItDidNotConverge) {
  EXPECT_THAT(expect(0, "stability hole.toml -o out --steps 200").out,
              HasSubstr("did not converge"));
  EXPECT_EQ(summary_text("out", "/verdict"), "undecided");
  EXPECT_GT(summary_number("out", "/amplification_bound"), 1 + 1e-6);
}

TEST_F(Stability, RefusesBadOptions) {
  EXPECT_THAT(expect(2, "stability").err, HasSubstr("CASE or --study"));
  EXPECT_THAT(expect(2, "stability --study gks").err, HasSubstr("overset-1d"));
  EXPECT_THAT(expect(2, "stability hole.toml --study von-neumann").err, HasSubstr("excludes"));
  EXPECT_THAT(expect(2, "stability hole.toml --steps 0").err, HasSubstr("--steps"));
}

TEST_F(Stability, AStudyLeavesTablesAndPlots) {
  expect(0, "stability --study von-neumann");
  EXPECT_THAT(
      files_in("out/von-neumann"),
      testing::ElementsAre("modes.csv", "modes.png", "regions.csv", "regions.png", "summary.json"));
}

TEST_F(Stability, ARunWarnsOfRisingEnergyUnlessAWallDrivesIt) {
  const std::string run = "run string.toml -o out --set output.snapshots=0 --set time.end=20 ";
  const std::string feeding = "--set grid.string.boundary={others={type='robin',a=-0.05,b=1}}";
  EXPECT_EQ(occurrences(expect(0, run + feeding).err, "the energy keeps rising"), 1);
  EXPECT_THAT(summary_text("out", "/warnings/0"), HasSubstr("overwave stability"));

  const std::string resonant =
      "--set grid.string.boundary={others={type='neumann',value='sin(2*pi*t)'}}";
  EXPECT_THAT(expect(0, run + resonant).err, Not(HasSubstr("energy")));
  EXPECT_THAT(expect(0, run).err, Not(HasSubstr("energy")));
}

}  // namespace
}  // namespace overwave
