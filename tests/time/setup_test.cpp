// What set-up advises and chooses. Nothing here takes a step.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <regex>

#include "core/setup_stage.hpp"
#include "discrete/sources/receiver_weights.hpp"
#include "overwave/setup_progress.hpp"
#include "tests/time/trial.hpp"
#include "time/planner.hpp"
#include "time/remedy.hpp"

namespace overwave {
namespace {

using testing::Contains;
using testing::HasSubstr;

Discretisation planned(const std::string& grids, const Settings& settings,
                       const std::optional<EarlierRun>& earlier = {}) {
  return discretise(parse_case("time.end = 1\ngrid = [" + grids + "]", "case.toml", settings),
                    Communicator(), earlier);
}

std::string refusal_of(const std::string& grids, const Settings& settings) {
  try {
    planned(grids, settings);
  } catch (const InputError& error) {
    return error.what();
  }
  return "";
}

Settings spacing_of(double spacing) { return {fmt::format("domain.spacing={}", spacing)}; }

const std::string square_room =
    "{name = 'room', type = 'box', min = [-1, -1], max = [1, 1], boundary = 'neumann'},";

TEST(SpacingAdvice, WorksAndIsWithinAFactorOfTwoOfTheCoarsest) {
  for (const std::string& grids : std::vector<std::string>{
           square_room +
               "{name = 'rod', type = 'annulus', center = [0.7, 0], radius = [0.2, 0.35], "
               "boundary.inner = 'neumann'}",
           "{name = 'strip', type = 'box', min = [-1, -0.3], max = [1, 0.3], periodic = ['y'], "
           "boundary = 'absorbing'},"
           "{name = 'rod', type = 'annulus', radius = [0.24, 0.4], boundary.inner = 'neumann'}",
           square_room +
               "{name = 'tri', type = 'curve', points = [[0, 0], [0.8, 0.1], [0.3, 0.5]], "
               "boundary = 'neumann'}"}) {
    const std::string message = refusal_of(grids, spacing_of(0.04));
    std::smatch advice;
    ASSERT_TRUE(std::regex_search(message, advice, std::regex("spacing = (\\S+) works")))
        << message;
    const double spacing = std::stod(advice[1]);
    EXPECT_EQ(refusal_of(grids, spacing_of(spacing)), "");
    EXPECT_NE(refusal_of(grids, spacing_of(2 * spacing)), "") << message;
  }
}

TEST(SpacingAdvice, NarrowsACurveThatIsTooWide) {
  const std::string grids =
      "{name = 'fill', type = 'box', min = [-0.6, -0.6], max = [0.6, 0.6]},"
      "{name = 'hall', type = 'curve', points = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], "
      "[-0.5, 0.5]], domain = 'inside', width = 0.6, boundary = 'neumann'}";
  const std::string message = refusal_of(grids, spacing_of(0.04));
  std::smatch advice;
  ASSERT_TRUE(
      std::regex_search(message, advice, std::regex("spacing = (\\S+) and width = (\\S+) works")))
      << message;
  EXPECT_EQ(
      refusal_of(grids, {"domain.spacing=" + advice.str(1), "grid.hall.width=" + advice.str(2)}),
      "");
}

TEST(AutoSolver, FactorsOnlyWhereTheRunRepaysIt) {
  const std::string cube =
      "{name = 'box', type = 'box', min = [0, 0, 0], max = [1, 1, 1], cells = [22, 22, 22], "
      "boundary = 'dirichlet'}";
  const Settings implicit{"scheme.stepping=implicit", "time.cfl=10"};
  EXPECT_FALSE(planned(cube, implicit).plan.blocks.at(0).direct);
  EXPECT_TRUE(planned(cube, implicit + Settings{"time.end=500"}).plan.blocks.at(0).direct);
}

TEST(AutoSolver, FactorsALargeStiffBlockIfThereIsMemory) {
  const Problem problem =
      parse_case("domain.spacing = 1\ntime.end = 1\ngrid = [" + square_room + "]");
  const auto is_factored = [&](double memory) {
    const BlockFacts block{2, 300000, 2000, true, 1, memory};
    return solve_cost(problem, block, solver_prices(problem, block), 100).direct;
  };
  EXPECT_TRUE(is_factored(1e10));
  EXPECT_FALSE(is_factored(1e9));
}

TEST(Planner, RestartKeepsTheImplicitGridsOfItsCheckpoint) {
  const std::string grids = square_room +
                            "{name = 'rod', type = 'annulus', radius = [0.2, 0.4], "
                            "boundary.inner = 'neumann'}";
  EXPECT_FALSE(planned(grids, spacing_of(0.04)).plan.implicit[1]);
  EXPECT_TRUE(planned(grids, spacing_of(0.04), EarlierRun{0.02, {"rod"}}).plan.implicit[1]);
}

/// A box four times finer than the room, in which the spacing is 0.1.
std::string fine_box(const Vec3& min, const Vec3& max, const std::string& walls = "") {
  return fmt::format(
      "{{name = 'fine', type = 'box', min = [{}, {}], max = [{}, {}], cells = [{}, "
      "{}], boundary = {{{}}}}}",
      min[0], min[1], max[0], max[1], std::lround(40 * (max[0] - min[0])),
      std::lround(40 * (max[1] - min[1])), walls);
}

/// Expects the points that the fine box steps to have these corners.
void expect_extent(const Discretisation& discrete, const Vec3& min, const Vec3& max) {
  const IndexBox nodes = discrete.overset.masks[1].discretisation.bounds();
  EXPECT_LT(norm(discrete.grids[1].position(nodes.lo) - min), 1e-9);
  EXPECT_LT(norm(discrete.grids[1].position(shifted(nodes.hi, {-1, -1, -1})) - max), 1e-9);
}

TEST(SmallFineBox, IsWidenedToEightCoarseCellsAndKeepsClearOfWalls) {
  const Discretisation inside =
      planned(square_room + fine_box({-0.2, -0.5}, {0.2, 0}), spacing_of(0.1));
  expect_extent(inside, {-0.4, -0.6}, {0.4, 0.2});
  EXPECT_THAT(inside.notes, Contains(HasSubstr("is widened")));

  const std::string corner = fine_box({-1, -1}, {-0.6, 0}, "xmin = 'neumann', ymin = 'neumann'");
  expect_extent(planned(square_room + corner, spacing_of(0.1)), {-1, -1}, {-0.2, 0});
  const EarlierRun released{0.02, {}, GridRules::keep_sizes};
  expect_extent(planned(square_room + corner, spacing_of(0.1), released), {-1, -1}, {-0.6, 0});
}

TEST(SmallFineBox, DoesNotLengthenAWallThatDiffersFromItsParents) {
  const std::string patch = fine_box({-0.2, -1}, {0.2, -0.6}, "ymin = 'dirichlet'");
  expect_extent(planned(square_room + patch, spacing_of(0.1)), {-0.2, -1}, {0.2, -0.2});
}

TEST(SmoothRoom, HasNoCellMuchOverTheSpacing) {
  std::vector<std::vector<double>> outline;
  for (int n = 0; n < 200; ++n) {
    const double radius = 1.2 * (1 + 0.0977 * std::cos(4 * n * pi / 100 + 4));
    outline.push_back({radius * std::cos(n * pi / 100), radius * std::sin(n * pi / 100)});
  }
  const std::string grids = fmt::format(
      "{{name = 'air', type = 'box', min = [-1.5, -1.5], max = [1.5, 1.5]}}, {{name = 'wall', type "
      "= "
      "'curve', points = {}, domain = 'inside', boundary = 'neumann'}}",
      outline);
  const auto largest_cell = [&](const std::optional<EarlierRun>& earlier) {
    const Discretisation discrete = planned(grids, spacing_of(0.05), earlier);
    double largest = 0;
    for_each_node(discrete.overset.masks[1].discretisation, [&](const Index3& node) {
      largest = std::max(largest, cell_size(discrete.grids[1], to_vec3(node)));
    });
    return largest / 0.05;
  };
  EXPECT_LT(largest_cell({}), 1.4);
  EXPECT_GT(largest_cell(EarlierRun{0.005, {}, GridRules::keep_sizes}), 1.8);
}

TEST(Receiver, ByACurvedWallIsAsAccurateAsElsewhere) {
  const Discretisation discrete = planned(
      square_room +
          "{name = 'rod', type = 'annulus', radius = [0.35, 0.65], boundary.inner = 'dirichlet'}",
      spacing_of(0.04));
  const auto wave = [](const Vec3& x) { return std::sin(8 * (norm(x) - 0.35)); };
  const Vec3 x = 0.36 * Vec3(0.6, 0.8);
  const auto [grid, stencil] = receiver_weights(discrete, PointFinder(discrete.overset), x);
  double heard = 0;
  for (const auto& [node, weight] : stencil)
    heard += weight * wave(discrete.grids[grid].position(node));
  // Five lines would be off by 8e-4.
  EXPECT_NEAR(heard / wave(x), 1, 1e-4);
}

const std::string open_room =
    "{name = 'room', type = 'box', min = [-1, -1], max = [1, 1], boundary = 'absorbing'},";

TEST(Forcing, ThatALayerCutsOffGetsAWarning) {
  const auto warnings = [](const std::string& room, const std::string& shape) {
    return planned(room, {"domain.spacing=0.05", "forcing.f=sin(pi * t)^4 * " + shape}).warnings;
  };
  const auto cut_off = Contains(HasSubstr("cut off at the absorbing side xmax"));
  const std::string near_side = "exp(-30 * ((x - 0.8)^2 + y^2))";
  EXPECT_THAT(warnings(open_room, near_side), Contains(HasSubstr("has 30% of its peak")));
  EXPECT_THAT(warnings(open_room, "exp(-30 * ((x - 1.5 * t)^2 + y^2))"), cut_off);
  EXPECT_THAT(warnings(open_room, "exp(-30 * ((x - 0.5)^2 + y^2))"), testing::IsEmpty());
  EXPECT_THAT(warnings(square_room, near_side), testing::IsEmpty());
}

TEST(Remedy, FitsThePlace) {
  const auto at = [](const std::string& grids, const Index3& node, const Settings& settings = {}) {
    return remedy_for_growth(planned(grids, spacing_of(0.1) + settings), 0, node, 20);
  };
  const std::string refined = square_room + fine_box({-0.4, -0.4}, {0.4, 0.4});
  EXPECT_THAT(at(refined, {7, 7, 0}), HasSubstr("\"fine\" is much finer"));
  EXPECT_THAT(at(refined, {1, 1, 0}), HasSubstr("square cells"));

  const Settings jump{"domain.wave_speed=x < 0.03 ? 1 : 2"};
  EXPECT_THAT(at(square_room, {9, 5, 0}, jump), HasSubstr("speed jumps"));
  EXPECT_THAT(at(square_room, {2, 5, 0}, jump), HasSubstr("square cells"));

  const Settings sprung{"grid.room.boundary={type='robin', a=50, b=1}"};
  EXPECT_THAT(at(square_room, {10, 19, 0}, sprung), HasSubstr("Robin wall ymax"));
  EXPECT_THAT(at(square_room, {10, 10, 0}, sprung), HasSubstr("square cells"));

  const std::string file = testing::TempDir() + "overwave-sheared.xyz";
  std::string x, y;
  for (int node = 0; node < 81; ++node) {
    x += fmt::format("{} ", node % 9 + node / 9);
    y += fmt::format("{} ", node / 9);
  }
  std::ofstream(file) << "9 9\n" << x << '\n' << y << '\n';
  const std::string sheared =
      "{name = 'a', type = 'plot3d', file = '" + file + "', boundary = 'neumann'}";
  EXPECT_THAT(at(sheared, {4, 4, 0}), HasSubstr("45 degrees from right angles"));
  std::filesystem::remove(file);

  EXPECT_THAT(at(open_room, {-7, 10, 0}), HasSubstr("absorbing side xmin"));
  EXPECT_THAT(at(open_room, {10, 10, 0}), HasSubstr("square cells"));
}

TEST(SetupProgress, NamesTheOpenStages) {
  EXPECT_FALSE(setup_progress());
  {
    const SetupStage whole;
    const SetupStage outer("trying");
    const SetupStage inner("cutting");
    EXPECT_EQ(setup_progress().value().stage, "trying: cutting");
  }
  EXPECT_FALSE(setup_progress());
}

}  // namespace
}  // namespace overwave
