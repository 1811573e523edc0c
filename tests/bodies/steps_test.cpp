// Waves round cut bodies, against exact solutions.
#include <complex>

#include "physics/incident_wave.hpp"
#include "tests/bodies/scenes.hpp"

namespace overwave {
namespace {

using testing::Contains;
using testing::HasSubstr;

/// Runs levels j and 4 j, and bounds the finer error and the rate.
void expect_third_order(const std::string& name, const Settings& settings, double most, int j = 1) {
  const auto error_at = [&](int level) {
    return Trial(body_case(name, settings + Settings{fmt::format("j={}", level)})).error();
  };
  const double coarse = error_at(j), fine = error_at(4 * j);
  EXPECT_LT(fine, most) << name << ' ' << fmt::format("{}", fmt::join(settings, " "));
  EXPECT_GT(std::log2(coarse / fine) / 2, 2.7) << coarse << " then " << fine;
}

const Settings rigid_mode{"body.room.boundary=neumann", "exact.wall=neumann"};

TEST(CutSteps, ModesOfRoomsAreOfThirdOrderAtTheWall) {
  expect_third_order("disk", {}, 1.1e-4);
  expect_third_order("disk", rigid_mode, 1.2e-5);
  expect_third_order("disk", rigid_mode + Settings{"scheme.order=8"}, 1.2e-5);
  expect_third_order("disk", rigid_mode + Settings{"grid.air.rotate=25"}, 1.5e-5);
  expect_third_order("square", {}, 7e-5);
  expect_third_order("square", {"body.room.boundary=neumann", "phase=pi / 2"}, 1.3e-4);
}

TEST(CutSteps, ASphereHasItsModes) {
  EXPECT_LT(Trial(body_case("ball", {"j=2"})).error(), 4e-3);
  EXPECT_LT(Trial(body_case("ball", rigid_mode + Settings{"j=2"})).error(), 5e-4);
}

TEST(CutSteps, EveryWallTakesItsData) {
  expect_third_order("driven", {}, 1.5e-5, 2);
  expect_third_order("driven", {"boundary.wall.type=neumann"}, 3.6e-5, 2);
  for (const int a : {-1, 2, 100, 3000})
    expect_third_order(
        "driven",
        {fmt::format("boundary.wall={{type = 'robin', a = {}, b = 1, value = 'exact'}}", a)},
        5.5e-5, 2);
  expect_third_order(
      "driven",
      {"body.room.boundary={xmin = 'wall', others = {type = 'neumann', value = 'exact'}}"}, 3.6e-5,
      2);
}

TEST(CutSteps, AForcingAndAVaryingSpeedKeepTheOrder) {
  const std::string u = "sin(3 * x + 1) * cos(2 * y) * cos(4 * t + t^2)";
  const std::string acceleration =
      "-sin(3 * x + 1) * cos(2 * y) * ((4 + 2 * t)^2 * cos(4 * t + t^2) + 2 * sin(4 * t + t^2))";
  const std::string speed = "(1 + 0.3 * x + 0.2 * y^2)";
  const Settings settings{
      "exact={u = '" + u + "'}", "domain.wave_speed=" + speed,
      fmt::format("forcing={{f = '{} + 13 * {}^2 * {}'}}", acceleration, speed, u)};
  expect_third_order("driven", settings, 2e-5, 2);
  expect_third_order("driven", settings + Settings{"boundary.wall.type=neumann", "scheme.order=8"},
                     2e-5, 2);
}

TEST(CutSteps, BodiesMayCrossTheWallsAndThePeriodsOfTheBox) {
  const std::string bodies =
      "{ name = 'a', shape = 'ellipsoid', radii = [0.4, 0.3], rotate = 30, center = [0.9, -0.8], "
      "boundary = { type = 'neumann', value = 'exact' } }";
  const std::string even = "exact.u=cos(pi * x) * cos(pi * y) * cos(pi * sqrt(2) * t)";
  for (const Settings& sides :
       {Settings{even}, Settings{even, "grid.air.periodic=['x', 'y']"},
        Settings{even, "grid.air.cells=[40, 60]"},
        Settings{"exact.u=sin(pi * x) * sin(pi * y) * cos(pi * sqrt(2) * t)",
                 "grid.air.boundary=dirichlet"}}) {
    EXPECT_LT(Trial(in_a_box(2, bodies, sides + Settings{"j=2"})).error(), 4e-4) << sides.back();
  }
}

TEST(CutSteps, ARoomKeepsItsOwnWallsWhereItFillsTheBox) {
  for (const char* size : {"2", "1.98", "1.85"}) {
    for (const bool rigid : {false, true}) {
      const std::string mode = fmt::format(
          "exact.u={0}(2 * pi * x / {1}) * {0}(2 * pi * y / {1}) * cos(pi * sqrt(8) / {1} * t)",
          rigid ? "cos" : "sin", size);
      const std::string room = fmt::format(
          "{{ name = 'room', shape = 'box', size = [{0}, {0}], domain = 'inside', boundary = '{1}' "
          "}}",
          size, rigid ? "neumann" : "dirichlet");
      EXPECT_LT(
          Trial(in_a_box(2, room,
                         {mode, "j=2",
                          rigid ? "grid.air.boundary=dirichlet" : "grid.air.boundary=neumann"}))
              .error(),
          2.5e-4)
          << size << rigid;
    }
  }
}

TEST(CutSteps, BodiesMayCrossSidesWithDataOrARobinCondition) {
  const std::string body =
      "{ name = 'a', shape = 'ellipsoid', radii = [0.4, 0.3], center = [0.9, 0.2], boundary = "
      "'exact' }";
  for (const char* sides : {"'exact'", "{type = 'robin', a = 2, b = 1, value = 'exact'}"}) {
    const Trial trial(in_a_box(2, body,
                               {"exact={type = 'plane-wave', k = 4, direction = [0.6, 0.8]}", "j=4",
                                std::string("grid.air.boundary=") + sides}));
    EXPECT_LT(trial.error(), 2e-4) << sides;
    EXPECT_THAT(trial.discrete.notes, Contains(HasSubstr("side xmax")));
  }
}

TEST(CutSteps, AFittedGridMayLieElsewhereAndABodyInAFinerBox) {
  const Settings wave{"exact={type = 'plane-wave', k = 4, direction = [0.6, 0.8]}", "j=4"};
  const std::string body =
      "{ name = 'a', shape = 'box', size = [0.2, 0.15], rotate = 20, center = [-0.4, -0.4], "
      "boundary = { type = 'dirichlet', value = 'exact' } }";
  const std::string grids =
      "grid=[{name = 'air', type = 'box', min = [-1, -1], max = [1, 1], boundary = 'exact'}, ";
  const Trial fitted(in_a_box(
      2, body,
      wave + Settings{
                 grids +
                 "{name = 'ring', type = 'annulus', center = [0.45, 0.45], radius = [0.02, 0.15], "
                 "boundary = {inner = {type = 'dirichlet', value = 'exact'}}}]"}));
  EXPECT_TRUE(fitted.discrete.plan.implicit[1]);
  EXPECT_LT(fitted.error(), 1e-4);
  const Trial nested(
      in_a_box(2, body,
               wave + Settings{grids + "{name = 'fine', type = 'box', min = [-0.75, -0.75], max = "
                                       "[-0.05, -0.05], cells = [56, 56]}]"}));
  EXPECT_TRUE(nested.discrete.grids[1].cut && !nested.discrete.grids[0].cut);
  EXPECT_LT(nested.error(), 2e-5);
}

TEST(CutSteps, SinglePrecisionAddsOnlyRounding) {
  const Trial single(body_case("driven", {"scheme.precision=single"}));
  EXPECT_LT(largest_difference(single, Trial(body_case("driven"))), 2e-5);
}

std::string source_at(const std::string& place) {
  return "source=[{position = " + place + ", wavelet = 'ricker', frequency = 2}]";
}

TEST(CutSteps, AThinWallDoesNotLeak) {
  for (const int dimension : {2, 3}) {
    const std::string wall = dimension == 2 ? "size = [1e-4, 9], rotate = 20"
                                            : "size = [1e-4, 9, 9], rotate = [0, 15, 20]";
    const std::string rest = dimension == 2 ? "]" : ", 0]";
    const Traces traces(in_a_box(
        dimension, "{ name = 'wall', shape = 'box', boundary = 'neumann', " + wall + " }",
        {source_at("[-0.01, 0" + rest),
         "receiver=[{position = [-0.02, 0.03" + rest + "}, {position = [0.001, 0" + rest + "}]"}));
    double near = 0, beyond = 0;
    for (std::size_t n = 0; n < traces.values.size(); n += 2) {
      near = std::max(near, std::abs(traces.values[n]));
      beyond = std::max(beyond, std::abs(traces.values[n + 1]));
    }
    EXPECT_GT(near, 0.1);
    EXPECT_EQ(beyond, 0);
  }
}

TEST(CutSteps, ASourceOnAWallIsDoubledAndTracesAreReciprocal) {
  const std::string slab =
      "{ name = 'slab', shape = 'box', size = [9, 2], rotate = 30, center = [0.5, '-sqrt(0.75)'], "
      "boundary = 'neumann' }";
  const Settings timing{"j=8", "time.end=1.25", "time.dt=0.005"};
  const Settings there =
      timing + Settings{source_at("[0, 0]"), "receiver=[{position = [0.1, 0.3]}]"};
  const Traces heard(in_a_box(2, slab, there));
  std::vector<double> doubled = Traces(in_a_box(2, "", there)).values;
  for (double& value : doubled) value *= 2;
  EXPECT_LT(heard.difference(doubled), 2e-3);
  const Traces back(in_a_box(
      2, slab, timing + Settings{source_at("[0.1, 0.3]"), "receiver=[{position = [0, 0]}]"}));
  EXPECT_LT(heard.difference(back.values), 5e-4);
}

TEST(CutSteps, AClosedRoomKeepsItsEnergy) {
  const Trial trial(body_case("disk", {"time.end=100", "j=4"}));
  EXPECT_NEAR(trial.end.energy / trial.start.energy, 1, 0.01);
}

/// By finite elements it is 0.353. The slit is 0.4 cells wide.
TEST(CutSteps, RefinementGivesASlitItsTransmission) {
  const auto at_400_hz = [](const Settings& settings) {
    const CaseSpec spec = body_case("slit", settings);
    const Traces scattered(spec);
    const FunctionPtr incident = spec.incident->field();
    std::complex<double> total = 0, alone = 0;
    for (std::size_t n = 0; n < scattered.times.size(); ++n) {
      const double t = scattered.times[n], wave = incident->value(scattered.points[0], {}, t);
      total += std::polar(1.0, 800 * pi * t) * (scattered.values[n] + wave);
      alone += std::polar(1.0, 800 * pi * t) * wave;
    }
    return std::abs(total / alone);
  };
  EXPECT_NEAR(at_400_hz({}), 0.353, 0.004);
  EXPECT_GT(at_400_hz({"body.low.refine=1", "body.high.refine=1"}), 0.5);
  EXPECT_THAT(
      discretise(body_case("slit"), Communicator()).notes,
      Contains(testing::AllOf(HasSubstr("1 narrow gap near"), HasSubstr("refined 16 times"))));
}

TEST(CutSteps, WhatCannotBeDoneIsRefusedByName) {
  const auto refusal = [](const std::string& keys, const Settings& settings = {}) -> std::string {
    try {
      return message_of<InputError>(
          in_a_box(2, "{ name = 'a', boundary = 'neumann', " + keys + " }", settings));
    } catch (const InputError& error) {
      return error.what();
    }
  };
  const std::string disk = "shape = 'ellipsoid', radii = [0.3, 0.3]";
  EXPECT_THAT(refusal(disk, {"scheme.order=2"}), HasSubstr("body.a cannot be used at order 2"));
  EXPECT_THAT(refusal(disk, {"scheme.stepping=implicit"}), HasSubstr("must be explicit"));
  EXPECT_THAT(refusal(disk, {"grid.air.wall_spacing=0.02"}),
              HasSubstr("needs a box with even cells"));
  EXPECT_THAT(
      refusal(disk,
              {"grid.air.boundary={xmin = {type = 'neumann', value = 't'}, others = 'absorbing'}"}),
      HasSubstr("has data or a Robin"));
  EXPECT_THAT(refusal(disk + ", center = [0.9, 0]", {"grid.air.boundary=absorbing"}),
              HasSubstr("meets the absorbing side xmax"));
  EXPECT_THAT(refusal(disk, {source_at("[0.2, 0]")}), HasSubstr("inside a body"));
  EXPECT_THAT(refusal(disk, {"receiver=[{position = [0.28, 0]}]"}), HasSubstr("inside a body"));
  EXPECT_THAT(refusal(disk + ", scale = 1000"), HasSubstr("other units"));
  EXPECT_THAT(refusal(disk + ", refine = 3"), HasSubstr("power of two"));
  EXPECT_THAT(refusal(disk, {"body.a.boundary={top = 'neumann'}"}),
              HasSubstr("has no part \"top\""));
  EXPECT_THAT(refusal("points = [[0, 0], [0.5, 0.5], [0.5, 0], [0, 0.5]]"),
              HasSubstr("crosses itself at (0.25, 0.25)"));
  EXPECT_THAT(Trial(in_a_box(2, "{ name = 'a', boundary = 'neumann', scale = 1e-3, " + disk + " }"))
                  .discrete.warnings,
              Contains(HasSubstr("other units")));
}

}  // namespace
}  // namespace overwave
