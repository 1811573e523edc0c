// Travelling waves that impose their own, moving data on each wall, at a speed that is not 1.
#include <fmt/format.h>

#include "tests/discrete/skewed_ring.hpp"
#include "tests/time/trial.hpp"

namespace overwave {
namespace {

/// Two waves of different frequencies, so that the wall data is not harmonic.
constexpr const char* plane = R"toml(
parameters.j = 4
domain = { spacing = "0.1 / j", wave_speed = 1.3 }
time.end = 0.5
exact.u = "cos(3 * x + 4 * y - 6.5 * t + 0.3) + 0.5 * sin(2.4 * x - 1.8 * y + 3.9 * t)"
boundary.wall = { type = "dirichlet", value = "exact" }
[[grid]]
name = "box"
type = "box"
min = [-1, -0.9]
max = [1.1, 1]
boundary = "wall"
)toml";

constexpr const char* ring = R"toml(
[[grid]]
name = "ring"
type = "annulus"
center = [0.13, -0.07]
radius = [0.3, 0.55]
boundary.inner = "wall"
stepping = "implicit"
)toml";

Settings wall(const std::string& type) {
  const char* weights = type == "robin" ? ", a = 2, b = 0.7" : "";
  return {fmt::format("boundary.wall={{type = '{}', value = 'exact'{}}}", type, weights)};
}

auto error_of(const std::string& text, const Settings& settings) {
  return [=](const Settings& level) {
    return Trial(parse_case(text, "case.toml", settings + level)).error();
  };
}

class Walls : public testing::TestWithParam<const char*> {};
INSTANTIATE_TEST_SUITE_P(Each, Walls, testing::Values("dirichlet", "neumann", "robin"));

TEST_P(Walls, CurvedFlatAndCornersHaveFullOrderUnderEachStepping) {
  for (const std::string stepping : {"spie", "explicit", "implicit"}) {
    SCOPED_TRACE(stepping);
    const auto error = error_of(std::string(plane) + ring,
                                wall(GetParam()) + Settings{"scheme.stepping=" + stepping});
    expect_order(error, 3, 2, 8e-3);
    expect_order(error, 3, 4, 1e-5);
  }
}

/// Walls with data, rings and steps keep order 4 beside a box of order 8.
TEST_P(Walls, AreNoWorseAtOrder8) {
  for (const std::string stepping : {"spie", "explicit", "implicit"}) {
    SCOPED_TRACE(stepping);
    const auto error = error_of(std::string(plane) + ring,
                                wall(GetParam()) + Settings{"scheme.stepping=" + stepping});
    const double fine = error({"j=4", "scheme.order=8"});
    EXPECT_LT(fine, error({"j=4"}));
    EXPECT_GT(std::log2(error({"j=2", "scheme.order=8"}) / fine), 3.6);
  }
}

TEST_P(Walls, RotatedBoxWithAStretchedRingHasFullOrder) {
  const Settings settings{"grid.box.rotate=30", "grid.ring.radius=[0.05, 0.3]",
                          "grid.ring.wall_spacing=0.01 / j"};
  expect_order(error_of(std::string(plane) + ring, wall(GetParam()) + settings), 4, 4, 2e-6);
}

TEST_P(Walls, SkewedRingHasFullOrder) {
  const auto error = [&](const Settings& level) {
    const CaseSpec spec =
        parse_case(std::string(plane) + ring, "case.toml",
                   wall(GetParam()) + level + Settings{"grid.ring.center=[0, 0]", "time.end=0.3"});
    Geometry geometry = build_grids(spec.domain, spec.scheme.order);
    SkewedRing::replace(geometry.grids[1]);
    return Trial(spec, geometry).error();
  };
  expect_order(error, 4, 2, 4e-3);
  expect_order(error, 6, 4, 2e-6);
}

TEST_P(Walls, LineHasFullOrder) {
  const Settings line{"grid.box.min=[0]", "grid.box.max=[2]", "exact.u=cos(5 * x - 6.5 * t + 1)"};
  expect_order(error_of(plane, wall(GetParam()) + line), 4, 2, 2e-3);
  expect_order(error_of(plane, wall(GetParam()) + line), 4, 4, 1e-6);
}

const Settings solid{"grid.box.min=[-0.5, -0.5, 0]", "grid.box.max=[0.5, 0.6, 0.5]",
                     "time.end=0.15", "exact={type = 'plane-wave', k = 5, direction = [2, 3, 6]}"};

TEST_P(Walls, EdgesAndCornersOfABlockHaveFullOrder) {
  expect_order(error_of(plane, wall(GetParam()) + solid), 2, 2, 4e-3);
  expect_order(error_of(plane, wall(GetParam()) + solid), 2, 4, 1e-5);
}

TEST_P(Walls, PillarBetweenFloorAndCeilingHasFullOrder) {
  const Settings pillar{"grid.box.min=[-0.9, -0.9, 0]", "grid.box.max=[1, 0.8, 0.3]",
                        "grid.ring.z=[0, 0.3]",
                        "grid.ring.boundary={inner = 'wall', zmin = 'wall', zmax = 'wall'}"};
  expect_order(error_of(std::string(plane) + ring, wall(GetParam()) + solid + pillar), 2, 4, 2e-5);
}

TEST_P(Walls, SphereHasFullOrder) {
  const Settings ball{"grid.box.min=[-0.8, -0.8, -0.8]",
                      "grid.box.max=[0.8, 0.8, 0.8]",
                      "grid.box.boundary=exact",
                      "grid.ring.type=sphere",
                      "grid.ring.center=[0.02, 0, 0.01]",
                      "grid.ring.radius=[0.3, 0.5]",
                      "time.end=0.08",
                      "scheme.stepping=explicit",
                      "domain.spacing=0.032 / j"};
  expect_order(error_of(std::string(plane) + ring, wall(GetParam()) + solid + ball), 1, 4, 3e-5);
}

TEST(Manufactured, EveryUpwindingKeepsFullOrder) {
  for (const Settings& upwind : std::vector<Settings>{
           {"scheme.upwind.type=monolithic"},
           {"scheme.upwind.type=monolithic", "scheme.stepping=implicit"},
           {"scheme.upwind.type=none"},
           {"scheme.upwind={coefficient = 'grid', reach = 'all', corrections = 1}"},
           {"scheme.upwind.corrections=3", "scheme.alpha2=0.3", "scheme.alpha4=0.1"}}) {
    SCOPED_TRACE(upwind[0]);
    expect_order(error_of(std::string(plane) + ring, upwind), 3, 2, 8e-3);
    expect_order(error_of(std::string(plane) + ring, upwind), 3, 4, 1e-5);
  }
}

/// The band round so long a ring is cut into windows, between which the constraints must copy.
TEST(Manufactured, ABandInManyWindowsGivesTheErrorOfAWholeOne) {
  const Settings large{"j=40", "grid.ring.radius=[0.7, 0.72]", "time.end=0.05",
                       "exact.u=cos(30 * x + 40 * y - 65 * t)"};
  const double whole = error_of(std::string(plane) + ring, large)({"scheme.upwind.reach=all"});
  for (const char* stepping :
       {"scheme.stepping=spie", "solver.method=gmres", "scheme.precision=single"}) {
    EXPECT_LT(error_of(std::string(plane) + ring, large)({stepping}), 2 * whole + 1e-5) << stepping;
  }
  EXPECT_LT(whole, 1e-5);
}

TEST(Manufactured, ImplicitStepsHaveFullOrderAtALargeCflNumber) {
  const Settings large{"scheme.stepping=implicit", "time.dt=0.25 / j", "time.end=1"};
  expect_order(error_of(std::string(plane) + ring, large), 4, 4, 2e-3);
}

TEST(Manufactured, WaveCrossesPeriodicSidesAndAHoleOnTheSeam) {
  const Settings periodic{
      "grid.box.min=[-1, -1]",        "grid.box.max=[1, 1]",
      "grid.box.periodic=['x', 'y']", "grid.box.boundary={}",
      "grid.ring.center=[0.9, 0.2]",  "exact.u=sin(pi * (x + y) - 1.3 * sqrt(2) * pi * t)"};
  expect_order(error_of(std::string(plane) + ring, periodic), 3, 4, 5e-6);
}

}  // namespace
}  // namespace overwave
