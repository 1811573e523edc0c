// Each order on a periodic box, and order 8 with the features that it meets.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>

#include "physics/exact/waves.hpp"
#include "tests/time/listen.hpp"

namespace overwave {
namespace {

/// A plane wave in a periodic box, stated as a typed problem with no case file.
Problem periodic_wave(int dimension, int order, int cells, double cfl) {
  const Vec3 diagonal{1, dimension > 1 ? 1.0 : 0, dimension > 2 ? 1.0 : 0};
  const double k = 2 * pi * norm(diagonal);
  Problem problem;
  GridSpec& box = problem.domain.grids.emplace_back();
  box.name = "box";
  box.shape = BoxSpec{{}, diagonal, {true, dimension > 1, dimension > 2}};
  box.cells.assign(dimension, cells);
  problem.domain.dimension = dimension;
  problem.scheme.order = order;
  problem.time.end = 0.3;
  problem.time.cfl = cfl;
  problem.exact =
      harmonic_function(plane_wave(k, (1 / norm(diagonal)) * diagonal).amplitude, k, "wave");
  problem.initial = {problem.exact, time_derivative(problem.exact, 1), {}};
  return problem;
}

TEST(Orders, EachRowOfTheTableHasItsOrderInSpace) {
  for (const Accuracy& accuracy : accuracies) {
    for (const int dimension : {1, 2, 3}) {
      SCOPED_TRACE(testing::Message() << "order " << accuracy.space << " in " << dimension << "D");
      // The steps are so short that the error in time is far below that in space.
      const double coarse = Trial(periodic_wave(dimension, accuracy.space, 12, 0.002)).error();
      const double fine = Trial(periodic_wave(dimension, accuracy.space, 24, 0.002)).error();
      EXPECT_NEAR(std::log2(coarse / fine), accuracy.space, 0.15);
      // The error in phase is about omega t (k h)^p / 24, / 180 and / 6300 at orders 2, 4 and 8.
      const double divisor = accuracy.space == 2 ? 24 : accuracy.space == 4 ? 180 : 6300;
      EXPECT_LT(fine, 1.3 * 0.6 * pi * std::sqrt(dimension) * std::pow(pi / 12, accuracy.space) /
                          divisor);
    }
  }
}

TEST(Orders, EighthIsStableUpToItsLimitAndNoFurther) {
  Problem problem = periodic_wave(1, 8, 40, 0.99);
  problem.exact = nullptr;
  problem.initial = {nullptr, nullptr, 1};
  problem.time.end = 50;
  problem.time.dt = 0.99 * explicit_limit(accuracy_of(8)) / 40;
  problem.scheme.stepping = Stepping::explicit_steps;
  EXPECT_LT(Trial(problem).end.max_abs, 4);
  problem.time.dt = 1.01 * explicit_limit(accuracy_of(8)) / 40;
  EXPECT_THAT(message_of<RunError>(problem), testing::HasSubstr("blew up"));
}

/// A standing wave between one wall of each kind.
constexpr const char* room = R"toml(
parameters.j = 1
domain.spacing = "0.1 / j"
scheme.order = 8
time = { end = 0.3, cfl = 0.02 }
exact.u = "sin(2.5 * pi * x) * cos(1.5 * pi * y) * cos(2 * pi * z) * cos(k * t)"
[[grid]]
name = "box"
type = "box"
min = [0, 0]
max = [1, 1]
boundary = { xmin = "dirichlet", ymax = "dirichlet", others = "neumann" }
)toml";

TEST(Orders, EighthKeepsItsOrderAtFlatWalls) {
  const std::vector<Settings> rooms{
      {"parameters.k=2.5 * pi", "grid.box.min=[0]", "grid.box.max=[1]",
       "exact.u=sin(k * x) * cos(k * t)", "grid.box.boundary={xmin='dirichlet', xmax='neumann'}"},
      {"parameters.k=sqrt(8.5) * pi", "exact.u=sin(2.5 * pi * x) * cos(1.5 * pi * y) * cos(k * t)"},
      {"parameters.k=sqrt(12.5) * pi", "grid.box.min=[0, 0, 0]", "grid.box.max=[1, 1, 1]"}};
  for (const Settings& settings : rooms) {
    const auto error = [&](const Settings& level) {
      return Trial(parse_case(room, "room.toml", settings + level)).error();
    };
    expect_order(error, 1, 8, 3e-7);
  }
}

TEST(Orders, EighthKeepsItsOrderInAVaryingMedium) {
  const Settings medium{
      "grid.box.boundary={}",
      "grid.box.periodic=['x', 'y']",
      "domain.wave_speed=1 + 0.3 * sin(2 * pi * x) * cos(2 * pi * y)",
      "exact.u=sin(2 * pi * x + 1) * cos(4 * pi * y) * cos(2 * t)",
      ("forcing.f=(20 * pi^2 * (1 + 0.3 * sin(2 * pi * x) * cos(2 * pi * y))^2 - 4) * "
       "sin(2 * pi * x + 1) * cos(4 * pi * y) * cos(2 * t)"),
      "time.cfl=0.005"};
  const auto error = [&](const Settings& level) {
    return Trial(parse_case(room, "room.toml", medium + level)).error();
  };
  expect_order(error, 2, 8, 6e-8);
}

/// At 5 points to the shortest wavelength.
TEST(Orders, EighthCarriesASourcesWavesOnAGridTooCoarseForFourth) {
  const auto error = [](int order, int points) {
    const Traces traces(test_case(
        "point-source", {fmt::format("points={}", points), fmt::format("scheme.order={}", order)}));
    return traces.error([](const Vec3& x, double t) {
      const double r = norm(x - Vec3{0.013, -0.027, 0.031});
      return ricker(1, t - r) / (4 * pi * r);
    });
  };
  EXPECT_LT(error(8, 5), 2e-4);
  EXPECT_GT(error(4, 5), 2e-3);
}

/// The ring keeps order 4, at half the spacing.
TEST(Orders, EighthIsFarMoreAccurateRoundABody) {
  for (const char* name : {"disk", "disk-neumann", "cylinder"}) {
    const Trial fourth(shipped(name, {"j=2"})), eighth(shipped(name, {"j=2", "scheme.order=8"}));
    EXPECT_LT(eighth.error(), fourth.error() / 5) << name;
    EXPECT_GT(eighth.discrete.grids[1].cells(0), 1.5 * fourth.discrete.grids[1].cells(0)) << name;
    EXPECT_THAT(eighth.discrete.warnings, testing::IsEmpty());
  }
}

TEST(Orders, EighthRefusesABoxThinnerThanItsStencil) {
  EXPECT_THAT(
      message_of<InputError>(parse_case(room, "room.toml", {"exact.u=0", "grid.box.max=[1, 0.6]"})),
      testing::HasSubstr("has 6 cells along y, and order 8 needs 8"));
}

std::string notes_of(const Problem& problem) {
  return fmt::format("{}", fmt::join(discretise(problem, Communicator()).notes, "\n"));
}

TEST(Orders, TheAdvisedSpacingIsAsAccurateAtEighth) {
  const std::string advice = "order 8 would be cheaper", key = "domain.spacing = ";
  // The error depends on a wave's direction, and this one lies between an axis and the diagonals.
  const Settings fine{"j=6",
                      "parameters.k=sqrt(8.5) * pi",
                      "exact.u=sin(2.5 * pi * x) * cos(1.5 * pi * y) * cos(k * t)",
                      "grid.box.min=[0, 0, 0]",
                      "grid.box.max=[1, 1, 1]",
                      "time={end = 1}"};
  const CaseSpec fourth = parse_case(room, "room.toml", fine + Settings{"scheme.order=4"});
  const std::string notes = notes_of(fourth);
  ASSERT_THAT(notes, testing::HasSubstr(advice));
  const double spacing = std::stod(notes.substr(notes.find(key) + key.size()));
  EXPECT_GT(spacing, 1.8 / 60);
  const CaseSpec eighth =
      parse_case(room, "room.toml", fine + Settings{fmt::format("domain.spacing={}", spacing)});
  EXPECT_LT(Trial(eighth).error(), 1.5 * Trial(fourth).error());
  for (const CaseSpec& other : {eighth, shipped("disk-random"), shipped("disk", {"j=1"})})
    EXPECT_THAT(notes_of(other), testing::Not(testing::HasSubstr(advice))) << other.file;
}

}  // namespace

}  // namespace overwave
