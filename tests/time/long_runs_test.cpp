// Random data holds every mode. These are short forms of the runs in docs/validation.md.
#include <gmock/gmock.h>

#include "tests/time/trial.hpp"

namespace overwave {
namespace {

void expect_decay(const std::string& name, const Settings& settings) {
  const Trial trial(shipped(name, settings));
  EXPECT_LT(trial.half_way.energy, trial.start.energy) << testing::PrintToString(settings);
  EXPECT_LT(trial.end.energy, trial.half_way.energy) << testing::PrintToString(settings);
}

TEST(RandomData, DecaysInTheDisk) {
  for (const std::string wall : {"dirichlet", "neumann"}) {
    expect_decay("disk-random", {"j=2", "time.end=400", "grid.ring.stepping=implicit",
                                 "grid.ring.boundary.outer=" + wall});
  }
}

TEST(RandomData, DecaysUnderLargeImplicitSteps) {
  for (const std::string cfl : {"1", "5", "10"}) {
    expect_decay("disk-random-implicit", {"j=2", "time.end=50 * " + cfl, "time.cfl=" + cfl});
  }
}

TEST(RandomData, DecaysRoundSmallHoles) {
  for (const std::string wall : {"dirichlet", "neumann"}) {
    for (const std::string radius : {"0.01", "0.0005", "0.0001"}) {
      expect_decay("small-hole-random",
                   {"j=2", "time.end=100", "radius=" + radius, "grid.hole.boundary.inner=" + wall});
    }
  }
}

TEST(RandomData, DecaysInTheSphere) { expect_decay("sphere-random", {"j=2", "time.end=5"}); }

TEST(RandomData, BlowsUpRoundASmallHoleWithoutUpwinding) {
  EXPECT_THAT(
      message_of<RunError>(shipped("small-hole-random", {"j=2", "scheme.upwind.type=none"})),
      testing::ContainsRegex("blew up at t = .* at \\(.*\\) in grid"));
}

TEST(Energy, OfAStandingWaveIsItsIntegralAndIsKept) {
  const Trial trial(parse_case(R"toml(
    domain = { spacing = 0.01, wave_speed = 2 }
    time.end = 1
    initial.u = "sin(pi * x) * cos(2 * pi * y)"
    [[grid]]
    name = "box"
    type = "box"
    min = [0, 0]
    max = [1, 1]
    boundary = { xmin = "dirichlet", xmax = "dirichlet", others = "neumann" })toml"));
  const double exact = 0.5 * 4 * 5 * pi * pi / 4;
  EXPECT_NEAR(trial.start.energy, exact, 1e-3 * exact);
  EXPECT_NEAR(trial.end.energy, exact, 1e-3 * exact);
}

}  // namespace
}  // namespace overwave
