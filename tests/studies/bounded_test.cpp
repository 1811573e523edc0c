// Stiff walls, refined boxes and jumps in speed: none may feed a wave, or cost accuracy.
#include <fmt/format.h>

#include "tests/time/trial.hpp"

namespace overwave {
namespace {

CaseSpec case_of(const char* text, const Settings& settings) {
  return parse_case(text, "case.toml", settings);
}

/// Random data holds every mode, and one that grows soon has most of the energy.
void expect_decay(const char* text, const Settings& settings) {
  const Trial trial(case_of(text, Settings{"initial.type=random"} + settings));
  EXPECT_LT(trial.half_way.energy, trial.start.energy) << testing::PrintToString(settings);
  EXPECT_LT(trial.end.energy, trial.half_way.energy) << testing::PrintToString(settings);
}

/// Its walls have a h / b = s.
constexpr const char* sprung_box = R"toml(
parameters.s = 10
domain.spacing = 0.1
initial.u = "exp(-30 * ((x - 0.4)^2 + (y - 0.5)^2))"
time.end = 10
[[grid]]
name = "box"
type = "box"
min = [0, 0]
max = [1, 1]
boundary = { type = "robin", a = "10 * s", b = 1 }
)toml";

TEST(StiffRobinWalls, AreStableUpToTheCflLimit) {
  for (const std::string order : {"2", "4"}) {
    for (const std::string s : {"0.5", "3", "100"}) {
      for (const Settings& shape :
           {Settings{}, Settings{"grid.box.min=[0,0,0]", "grid.box.max=[1,1,0.6]"}}) {
        const Trial trial(case_of(
            sprung_box, shape + Settings{"scheme.order=" + order, "s=" + s,
                                         "scheme.stepping=explicit", "time.cfl=1", "time.end=40"}));
        EXPECT_LT(trial.end.max_abs, 1) << "order " << order << ", s = " << s;
      }
    }
  }
}

TEST(StiffRobinWalls, DoNotShortenImplicitStepsAndMayCallForThem) {
  const Trial soft(case_of(sprung_box, {"s=0"}));
  const Trial stiff(case_of(sprung_box, {"s=1e6"}));
  EXPECT_TRUE(stiff.discrete.plan.implicit[0]);
  EXPECT_EQ(stiff.discrete.plan.dt, soft.discrete.plan.dt);
  const Trial fixed(
      case_of(sprung_box, {"grid.box.boundary=dirichlet", "scheme.stepping=implicit"}));
  EXPECT_NEAR(stiff.end.max_abs, fixed.end.max_abs, 1e-3);
  EXPECT_TRUE(Trial(case_of(sprung_box, {"time.dt=0.05"})).discrete.plan.implicit[0]);
}

constexpr const char* ring_in_a_box = R"toml(
domain.spacing = 0.03
time.end = 60
[[grid]]
name = "box"
type = "box"
min = [0, 0]
max = [1, 1]
boundary = "dirichlet"
[[grid]]
name = "ring"
type = "annulus"
center = [0.45, 0.55]
radius = [0.09, 0.21]
boundary = { inner = "neumann" }
)toml";

TEST(StiffRobinWalls, AreStableOnARing) {
  for (const std::string order : {"2", "4"}) {
    for (const std::string stepping : {"explicit", "implicit"}) {
      const Trial trial(case_of(
          ring_in_a_box,
          {"grid.ring.boundary.inner={type='robin', a=5000, b=1}", "grid.ring.stepping=" + stepping,
           "scheme.order=" + order, "initial.type=random", "time.end=5"}));
      EXPECT_LT(trial.end.max_abs, 2) << stepping << ", order " << order;
    }
  }
}

TEST(JumpInSpeed, MayLieInAnOverlap) {
  for (const double radius : {0.19, 0.211, 0.235}) {
    for (const double speed : {0.25, 0.5}) {
      expect_decay(ring_in_a_box,
                   {fmt::format("domain.wave_speed='hypot(x - 0.45, y - 0.55) < {} ? {} : 1'",
                                radius, speed)});
    }
  }
}

constexpr const char* refined_box = R"toml(
parameters = { j = 1, ratio = 4 }
domain.spacing = "0.1 / j"
time.end = 40
[[grid]]
name = "coarse"
type = "box"
min = [0, 0]
max = [2, 2]
boundary = "dirichlet"
[[grid]]
name = "fine"
type = "box"
min = [0.63, 0.55]
max = [1.43, 1.35]
cells = ["8 * j * ratio", "8 * j * ratio"]
stepping = "implicit"
)toml";

const Settings in_a_corner{"grid.fine.min=[0,0]", "grid.fine.max=[0.45,0.52]",
                           "grid.fine.cells=['4 * ratio', '5 * ratio']",
                           "grid.fine.boundary={xmin='dirichlet', ymin='dirichlet'}"};

TEST(RefinedBox, IsStableInsideItsParent) {
  for (const std::string ratio : {"3", "4", "7"}) expect_decay(refined_box, {"ratio=" + ratio});
  expect_decay(refined_box, {"scheme.order=2", "grid.fine.rotate=20"});
  expect_decay(refined_box, {"scheme.precision=single"});
  expect_decay(refined_box, {"grid.fine.stepping=explicit", "time.end=150"});
}

TEST(RefinedBox, IsStableOnItsParentsWalls) {
  expect_decay(refined_box, in_a_corner + Settings{"ratio=5"});
  expect_decay(refined_box, in_a_corner + Settings{"ratio=16"});
  expect_decay(refined_box, in_a_corner + Settings{"ratio=6", "grid.fine.stepping=explicit"});
}

TEST(RefinedBox, IsStableIn3D) {
  expect_decay(refined_box,
               {"grid.coarse.min=[0,0,0]", "grid.coarse.max=[1,0.6,0.5]", "grid.fine.min=[0,0,0]",
                "grid.fine.max=[0.42,0.6,0.5]", "grid.fine.cells=[13,18,15]",
                "grid.fine.boundary={xmin='dirichlet', ymin='dirichlet', ymax='dirichlet'}",
                "grid.fine.boundary.zmin=dirichlet", "grid.fine.boundary.zmax=dirichlet"});
}

TEST(RefinedBox, KeepsTheOrder) {
  for (const std::string stepping : {"explicit", "implicit"}) {
    const auto error = [&](const Settings& settings) {
      return Trial(case_of(refined_box,
                           settings +
                               Settings{"exact.u='sin(pi*x) * sin(pi*y) * cos(sqrt(2)*pi*t)'",
                                        "ratio=3", "time.end=1", "grid.fine.stepping=" + stepping}))
          .error();
    };
    expect_order(error, 2, 2, 1.7e-3);
    expect_order(error, 2, 4, 5e-6);
  }
}

}  // namespace
}  // namespace overwave
