// What set-up advises and chooses. Nothing here takes a step.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <regex>

#include "core/setup_stage.hpp"
#include "overwave/setup_progress.hpp"
#include "tests/time/trial.hpp"
#include "time/planner.hpp"

namespace overwave {
namespace {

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
