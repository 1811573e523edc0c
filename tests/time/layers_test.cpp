// Absorbing sides of both kinds. perf/media.py has the long runs.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "tests/time/listen.hpp"

namespace overwave {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

constexpr double most_echo = 5e-6;
const Settings closed{"grid.box.boundary=dirichlet"};

/// Against a box whose sides are so far away that nothing comes back from them.
double echo(const std::string& name, const Settings& settings, const Settings& larger) {
  return Traces(test_case(name, settings))
      .difference(Traces(test_case(name, settings + larger)).values);
}

double square_echo(const Settings& settings) {
  return echo("open-square", settings, closed + Settings{"half=4.2"});
}

TEST(AbsorbingSides, HearWhatALargerBoxHearsInTheCornersToo) {
  for (const std::string order : {"scheme.order=2", "scheme.order=4", "scheme.order=8"}) {
    EXPECT_LT(square_echo({order}), most_echo) << order;
    EXPECT_LT(square_echo({order, "x0=0.9", "y0=-0.93"}), most_echo) << order;
  }
}

TEST(AbsorbingSides, DoSoIn3D) {
  for (const std::string order : {"scheme.order=4", "scheme.order=8"})
    EXPECT_LT(echo("open-cube", {order}, closed + Settings{"half=1.9"}), most_echo) << order;
}

TEST(AbsorbingSides, DoSoWhereTheSpeedVariesAlongThem) {
  for (const std::string order : {"scheme.order=4", "scheme.order=8"}) {
    EXPECT_LT(square_echo({order,
                           "domain.wave_speed=0.8 + 0.1 * max(-1, min(1, y)) + "
                           "0.1 * max(-1, min(1, x))^2",
                           "time.dt=0.0125"}),
              most_echo)
        << order;
  }
}

TEST(AbsorbingSides, DoSoAcrossAStrongContrast) {
  const Settings sea{"domain.wave_speed=y < 0.31 ? 0.4 : 1.2", "source.1.frequency=0.7",
                     "time.end=7"};
  EXPECT_LT(echo("open-square", sea, closed + Settings{"half=5.5"}), most_echo);
}

TEST(AbsorbingSides, DoSoForASourceOnTheSide) {
  for (const std::string order : {"scheme.order=4", "scheme.order=8"})
    EXPECT_LT(square_echo({order, "x0=1", "y0=0.013"}), 1e-6) << order;
}

/// Weights that did not cancel on a constant would send back 1e-3 of so long a wave.
TEST(AbsorbingSides, TakeLongWavesInSinglePrecision) {
  const Settings slow{"source.1.frequency=0.15", "time.end=24"};
  EXPECT_LT(
      echo("open-square", slow + Settings{"scheme.precision=single"}, {"scheme.precision=double"}),
      1e-4);
}

TEST(AbsorbingSides, DoSoBesideAnImplicitRing) {
  const Settings hole{
      "grid=[{name='box', type='box', min=['-half', '-half'], max=['half', 'half'], "
      "boundary='absorbing'}, "
      "{name='hole', type='annulus', center=[-0.45, -0.3], radius=[0.05, 0.3], "
      "wall_spacing=0.004, stepping='implicit', boundary={inner='neumann'}}]"};
  EXPECT_LT(square_echo(hole), most_echo);
}

/// The pulse has modes on both sides of their cut-off.
TEST(AbsorbingSides, EndAWaveguide) {
  for (const std::string wall : {"'neumann'", "{type='robin', a=3, b=1}"}) {
    for (const std::string order : {"scheme.order=4", "scheme.order=8"}) {
      const auto guide = [&](double half, const char* ends) {
        return Settings{
            fmt::format("grid.box.min=[-{}, -1]", half), fmt::format("grid.box.max=[{}, 1]", half),
            fmt::format("grid.box.boundary={{ymin={0}, ymax={0}, others='{1}'}}", wall, ends)};
      };
      EXPECT_LT(
          echo("open-square", guide(1, "absorbing") + Settings{order}, guide(4.2, "dirichlet")),
          most_echo)
          << wall << order;
    }
  }
}

TEST(AbsorbingSides, ReflectLessForEachCell) {
  double before = 1;
  for (const int cells : {4, 6, 8, 10}) {
    const double found =
        square_echo({fmt::format("grid.box.boundary={{type='absorbing', cells={}}}", cells)});
    EXPECT_LT(found, before / 5) << cells;
    before = found;
  }
}

TEST(AbsorbingSides, OfTheSupergridKindStillServe) {
  const Settings supergrid{"grid.box.boundary={type='absorbing', layer='supergrid'}"};
  for (const Settings& settings :
       {Settings{}, {"x0=0.9", "y0=-0.93"}, {"scheme.order=2"}, {"scheme.order=8"}}) {
    EXPECT_LT(square_echo(supergrid + settings), 1e-3) << testing::PrintToString(settings);
  }
  EXPECT_LT(echo("open-cube", supergrid, closed + Settings{"half=1.9"}), 1e-3);
}

std::string notes_of(const Settings& settings) {
  const Discretisation discrete = discretise(test_case("open-square", settings), Communicator());
  return fmt::format("{}", fmt::join(discrete.notes, "\n"));
}

TEST(AbsorbingSides, SayWhenAndWhyTheyFallBack) {
  EXPECT_THAT(notes_of({}),
              AllOf(HasSubstr("12 cells"), HasSubstr("PML"), Not(HasSubstr("supergrid"))));
  const std::vector<std::pair<std::string, std::string>> causes{
      {"scheme.stepping=implicit", "stepped implicitly"},
      {"initial.u=cos(x)", "initial data reaches its side"},
      {"grid.box.boundary={xmin={type='absorbing', layer='supergrid'}, others='absorbing'}",
       "its side xmin asks for them"}};
  for (const auto& [setting, cause] : causes)
    EXPECT_THAT(notes_of({setting}), AllOf(HasSubstr("falls back on supergrid"), HasSubstr(cause)));
  const Settings insists{causes[0].first, "grid.box.boundary={type='absorbing', layer='pml'}"};
  EXPECT_THAT(message_of<InputError>(test_case("open-square", insists)),
              AllOf(HasSubstr(R"(layer = "pml")"), HasSubstr(causes[0].second)));
}

TEST(AbsorbingSides, LeaveTheWavesInAStretchedBoxUndamped) {
  const Trial trial(parse_case(R"toml(
    domain.spacing = 0.01
    time.end = 0.9
    exact.u = "exp(-80 * (x - t + 0.5)^2) + exp(-80 * (x + t - 0.5)^2)"
    [[grid]]
    name = "box"
    type = "box"
    min = [0]
    max = [1.2]
    wall_spacing = 0.002
    boundary = { xmin = "neumann", xmax = "absorbing" })toml"));
  EXPECT_LT(trial.error(), 5e-5);
}

TEST(AbsorbingSides, DrainRandomDataRoundAnImplicitHole) {
  for (const std::string wall : {"dirichlet", "neumann"}) {
    const Trial trial(test_case("open-random", {"grid.hole.boundary.inner=" + wall}));
    EXPECT_LT(trial.half_way.energy, 1e-2 * trial.start.energy) << wall;
    EXPECT_LT(trial.end.energy, trial.half_way.energy) << wall;
  }
}

/// Rounding could make the layers' slowest field grow, in single precision.
TEST(AbsorbingSides, DrainRandomDataAtEachOrderAndPrecision) {
  const Settings small{
      "grid=[{name='box', type='box', min=[0, 0], max=[1, 1], boundary='absorbing'}]",
      "steps=20000"};
  for (const std::string order : {"scheme.order=2", "scheme.order=4", "scheme.order=8"}) {
    for (const std::string precision : {"scheme.precision=double", "scheme.precision=single"}) {
      const Trial trial(test_case("open-random", small + Settings{order, precision}));
      EXPECT_LT(trial.end.energy, 1e-9 * trial.start.energy) << order << precision;
    }
  }
}

}  // namespace
}  // namespace overwave
