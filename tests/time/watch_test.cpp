// The watch compares the energy with the work that the data has done.
#include <gmock/gmock.h>

#include <cmath>
#include <string>
#include <vector>

#include "tests/time/trial.hpp"

namespace overwave {
namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;

CaseSpec room(const Settings& settings) {
  return parse_case(R"toml(
    domain = { spacing = 0.04, wave_speed = 343 }
    time.end = 0.02
    grid = [{ name = "room", type = "box", min = [0, 0], max = [1.2, 1], boundary = "dirichlet" }])toml",
                    "room.toml", settings);
}

const std::string pulse = "exp(-(1500 * t - 3)^2) * sin(3000 * t)";
const std::string body =
    "grid=[{name='room', type='box', min=[0, 0], max=[1.2, 1], boundary='dirichlet'}, "
    "{name='body', type='annulus', "
    "center=[0.6, 0.5], radius=[0.05, 0.3], stepping='implicit', boundary={inner={type='neumann', "
    "value='" +
    pulse + " * (1 + 9 * x)'}}}]";

/// Each puts energy into a closed room, in its own way.
const std::vector<Settings> drives{
    {"source=[{position=[0.31, 0.4], signal='" + pulse + "'}]"},
    {"forcing.f=exp(-60 * ((x - 0.3)^2 + (y - 0.4)^2)) * " + pulse},
    {"forcing.f=exp(-60 * ((x - 0.3 - 50 * t)^2 + (y - 0.4)^2)) * " + pulse},
    {"grid.room.boundary={xmin={type='dirichlet', value='sin(pi * y) * " + pulse +
     "'}, others='dirichlet'}"},
    {"grid.room.boundary={ymax={type='robin', a=3, b=0.2, value='x * " + pulse +
     "'}, others='dirichlet'}"},
    {body}};

TEST(Watch, TheWorkOfEachDriveIsAboutTheEnergyThatItLeaves) {
  for (const Settings& drive : drives) {
    for (const Settings& scheme :
         {Settings{}, Settings{"scheme.stepping=implicit", "time.cfl=2", "scheme.precision=single"},
          Settings{"domain.wave_speed=343 * (1 + x)"}}) {
      const Trial trial(room(drive + scheme));
      const double scale =
          scheme.size() == 1 ? 2.2 * 2.2 : 1;  // the energy is reported for the highest speed
      const double ratio = scale * trial.stepper.explained_energy() / trial.end.energy;
      EXPECT_GT(ratio, 0.8) << drive[0] << " " << scheme.size();
      EXPECT_LT(ratio, 4) << drive[0] << " " << scheme.size();
    }
  }
}

TEST(Watch, StopsADrivenRunThatGrowsWhileItsFieldIsStillSmall) {
  for (const Settings& drive : drives) {
    const Settings unstable{"time.cfl=1.02", "time.end=1", "scheme.upwind.type=none"};
    const Discretisation discrete = discretise(room(drive + unstable), Communicator());
    const Trial sound(room(drive));
    Stepper stepper(discrete, Communicator());
    try {
      for (; stepper.steps_taken() < discrete.plan.steps; stepper.step())
        ASSERT_LT(stepper.diagnose().energy, 1000 * sound.end.energy);
      FAIL() << drive[0];
    } catch (const RunError& error) {
      EXPECT_THAT(error.what(),
                  AllOf(ContainsRegex(
                            "blew up at t = .* times what its data explains.* at \\(.*\\) in grid"),
                        HasSubstr("Lower time.cfl")));
    }
  }
}

TEST(Watch, LetsTrueSolutionsGrow) {
  // The lowest mode, driven at its own frequency for 300 periods.
  const Trial resonance(
      room({"forcing.f=sin(pi * x / 1.2) * sin(pi * y) * sin(343 * pi * sqrt(1 + 1 / 1.44) * t)",
            "time.end=1.35"}));
  EXPECT_NEAR(resonance.end.energy / resonance.half_way.energy, 4, 0.05);

  const Trial robin(room({"grid.room.boundary={xmin={type='robin', a=-5, b=1}, others='neumann'}",
                          "initial.u=exp(-5 * x)"}));
  EXPECT_NEAR(robin.end.max_abs / std::cosh(5 * 343 * 0.02), 1, 0.01);
}

TEST(Watch, IsNotTrippedByDataWithNoEnergyInside) {
  for (const Settings& settings : std::vector<Settings>{
           {"grid.room.boundary={type='robin', a=4, b=1}", "initial.u=1"},
           {body, "grid.room.boundary=neumann", "grid.body.boundary.inner=neumann",
            "initial.u=0.7"},
           {body, "grid.room.boundary=neumann", "grid.body.boundary.inner=neumann", "initial.u=0.7",
            "scheme.precision=single"},
           {body, "grid.body.wall_spacing=1e-6", "grid.body.boundary.inner=dirichlet",
            "initial.ut=1"},
           {"grid.room.boundary=absorbing",
            "initial={u='exp(-200 * (x + 0.3)^2)', ut='343 * 400 * (x + 0.3) * exp(-200 * (x + "
            "0.3)^2)'}"},
           {"grid.room.boundary={type='robin', a=1e4, b=1}", "initial.type=random",
            "scheme.order=2", "time.end=0.003"},
           {"grid.room.boundary={type='robin', a=1e4, b=1}", "initial.type=random",
            "scheme.stepping=implicit"},
           {"forcing.f=x > 1.2 + 0 * t ? t : 0"},
           {"forcing.f=(x > 1.2) * t"}}) {
    EXPECT_EQ(message_of<RunError>(room(settings)), "none") << settings.back();
  }
}

TEST(Watch, IsNotTrippedAtAnyStepOfASuddenOnset) {
  for (const std::string signal :
       {"(t > 0.003)", "(t > 0.003) * (t - 0.003)^3", "exp(-(9000 * t - 30)^2)"}) {
    for (const Settings& drive : std::vector<Settings>{
             {"grid.room.boundary={xmin={type='dirichlet', value='" + signal +
              "'}, others='neumann'}"},
             {"grid.room.boundary={xmin={type='neumann', value='" + signal +
              "'}, others='dirichlet'}"},
             {"grid.room.boundary={type='robin', a=1, b=1e-3, value='" + signal + "'}"},
             {"grid.room.boundary=exact", "exact.u=(343 * t - x > 0.5) * " + signal},
             {"forcing.f=" + signal},
             {"forcing.f=" + signal + " * (x + 50 * t < 0.3)", "grid.room.boundary=neumann"},
             {"source=[{position=[0.01, 0.4], signal='" + signal + "'}]"}}) {
      for (const Settings& scheme : {Settings{}, Settings{"time.cfl=0.1"},
                                     Settings{"scheme.stepping=implicit", "time.cfl=8"}}) {
        const Discretisation discrete =
            discretise(room(drive + scheme + Settings{"time.end=0.004", "domain.spacing=0.06"}),
                       Communicator());
        Stepper stepper(discrete, Communicator());
        const auto look_at_each_step = [&] {
          for (; stepper.steps_taken() < discrete.plan.steps; stepper.diagnose()) stepper.step();
        };
        EXPECT_NO_THROW(look_at_each_step())
            << drive.back() << " " << drive[0] << " " << scheme.size();
      }
    }
  }
}

TEST(Energy, IsTheSameForMirrorImagesOfAMedium) {
  const auto energy = [](const std::string& speed) {
    return Trial(room({"domain.wave_speed=" + speed,
                       "initial.u=exp(-90 * ((x - 0.6)^2 + (y - 0.5)^2))", "time.end=1e-4"}))
        .start.energy;
  };
  const double left = energy("x < 0.1 ? 34 : 343");
  EXPECT_NEAR(left / (0.5 * pi * 343 * 343), 1, 0.05);
  EXPECT_NEAR(energy("x > 1.1 ? 34 : 343") / left, 1, 1e-6);
}

TEST(SinglePrecision, HoldsDataInSiUnitsAtTheSpeedOfLight) {
  for (const char* drive :
       {"forcing.f=1e43 * exp(-3e13 * ((x - 1e-6)^2 + (y - 1e-6)^2)) * sin(1.2e15 * t)^3",
        "forcing.f=1e30 * cos(1e6 * x) * sin(1.2e15 * t)^3",
        "grid.room.boundary={type='dirichlet', value='sin(1.2e15 * t)^5'}",
        "grid.room.boundary={type='neumann', value='1e7 * sin(1.2e15 * t)^5'}",
        "source=[{position=[1e-6, 0.7e-6], signal='1e17 * sin(1.2e15 * t)^3'}]"}) {
    const Settings light{"domain={spacing=4e-8, wave_speed=3e8}", "grid.room.max=[2e-6, 2e-6]",
                         "time.end=5e-15", drive};
    const double in_double = Trial(room(light)).end.max_abs;
    EXPECT_NEAR(Trial(room(light + Settings{"scheme.precision=single"})).end.max_abs / in_double, 1,
                1e-5)
        << drive;
  }
}

}  // namespace

}  // namespace overwave
