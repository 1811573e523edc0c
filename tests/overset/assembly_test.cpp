#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "case/read_case.hpp"
#include "geometry/build_grids.hpp"
#include "overset/overset_grid.hpp"
#include "overset/reach.hpp"

namespace overwave {
namespace {

using testing::AllOf;
using testing::HasSubstr;

OversetGrid assemble(const std::string& grids, int order = 4, double spacing = 0.04) {
  const std::string text =
      fmt::format("domain.spacing = {}\ntime.end = 1\ngrid = [{}]", spacing, grids);
  return assemble_overset(build_grids(parse_case(text).domain, order).grids, order);
}

std::string box(const std::string& more = "boundary = 'dirichlet'") {
  return fmt::format("{{name = 'box', type = 'box', min = [-1, -1], max = [1, 1], {}}},", more);
}

std::string hole(const std::string& name, const Vec3& center, double radius, double width = 0.12) {
  return fmt::format(
      "{{name = '{}', type = 'annulus', center = [{}, {}], radius = [{}, {}], "
      "boundary.inner = 'neumann'}},",
      name, center[0], center[1], radius, radius + width);
}

/// The donor block is all discretisation points, and holds the point, centred unless at a wall.
void expect_sound_donor(const OversetGrid& overset, const ComponentGrid& grid, const Donor& donor) {
  const ComponentGrid& from = overset.grids[donor.grid];
  Vec3 apart = from.position(to_vec3(donor.corner) + donor.index) - grid.position(donor.node);
  for (const Vec3& period : overset.periods) {
    apart = apart - std::round(dot(apart, period) / dot(period, period)) * period;
  }
  ASSERT_LT(norm(apart), 1e-10);
  IndexBox block{donor.corner, shifted(donor.corner, {1, 1, 1})};
  for (int axis = 0; axis < overset.dimension; ++axis) {
    block.hi[axis] += overset.order;
    const bool at_wall =
        block.lo[axis] == from.nodes.lo[axis] || block.hi[axis] == from.nodes.hi[axis];
    const double middle = 0.5 * overset.order;
    ASSERT_LE(std::abs(donor.index[axis] - middle), (at_wall ? middle : 0.5) + 1e-3);
  }
  for_each_node(block, [&](const Index3& node) {
    ASSERT_TRUE(overset.masks[donor.grid].discretisation.contains(from.wrapped(node)));
  });
}

void expect_sound(const OversetGrid& overset) {
  for (std::size_t number = 0; number < overset.grids.size(); ++number) {
    const ComponentGrid& grid = overset.grids[number];
    const GridMask& mask = overset.masks[number];
    const IndexSet read = within_grid(grid, step_reach(grid, mask.discretisation, overset.order));
    EXPECT_TRUE((read - mask.discretisation - mask.fringe).empty());
    EXPECT_TRUE((mask.fringe - read).empty());
    EXPECT_TRUE((mask.fringe & mask.discretisation).empty());
    ASSERT_EQ(static_cast<std::int64_t>(mask.donors.size()), mask.fringe.size());
    for (const Donor& donor : mask.donors) expect_sound_donor(overset, grid, donor);
  }
}

TEST(Assembly, RandomHolesHaveSoundDonorsAndNoPointInside) {
  std::mt19937 random(2);
  std::uniform_real_distribution<double> unit(0, 1);
  for (int trial = 0; trial < 24; ++trial) {
    SCOPED_TRACE(trial);
    const std::array<Vec3, 2> centers{Vec3{-0.4 + 0.05 * unit(random), 0.2 * unit(random) - 0.1},
                                      Vec3{0.4 - 0.05 * unit(random), 0.2 * unit(random) - 0.1}};
    const std::array<double, 2> radii{0.12 * std::pow(0.01, unit(random)),
                                      0.02 + 0.1 * unit(random)};
    const std::string sides = trial % 3 == 0   ? "periodic = ['x', 'y']"
                              : trial % 3 == 1 ? "boundary = 'neumann', rotate = 30"
                                               : "boundary = 'dirichlet'";
    const OversetGrid overset =
        assemble(box(sides) + hole("a", centers[0], radii[0]) + hole("b", centers[1], radii[1]),
                 2 + 2 * (trial % 2), 0.02 + 0.01 * unit(random));
    expect_sound(overset);
    const GridMask& mask = overset.masks[0];
    for_each_node(mask.discretisation | mask.fringe, [&](const Index3& node) {
      for (const int n : {0, 1}) {
        ASSERT_GT(norm(overset.grids[0].position(node) - centers[n]), radii[n] - 1e-9);
      }
    });
  }
}

TEST(Assembly, HoleMayStraddleAPeriodicSide) {
  const OversetGrid overset = assemble(box("periodic = ['x', 'y']") + hole("a", {0.95, 0.97}, 0.2));
  expect_sound(overset);
  EXPECT_FALSE(overset.masks[0].discretisation.contains({0, 0, 0}));
}

TEST(Assembly, ThinRingIsWidenedAndAWideOneOnlyGetsItsFringe) {
  const auto added = [](double width) {
    const std::string ring = fmt::format(
        "{{name = 'ring', type = 'annulus', radius = [0.2, {}], boundary.inner = 'dirichlet'}}",
        0.2 + width);
    const OversetGrid overset = assemble(box() + ring);
    expect_sound(overset);
    return overset.grids[1].sides[1][1].added;
  };
  EXPECT_EQ(added(0.4), halo_width(4));
  EXPECT_GT(added(0.05), 10);
}

TEST(Assembly, SmallContainersFitRoundTheirCentres) {
  const std::string block = "{name = 'box', type = 'box', min = [-0.6, -0.6], max = [0.6, 0.6]},";
  for (const double inner : {0.15, 0.25, 0.3, 0.4}) {
    const std::string ring = fmt::format(
        "{{name = 'ring', type = 'annulus', radius = [{}, 0.5], boundary.outer = 'neumann'}}",
        inner);
    expect_sound(assemble(block + ring, 4, 0.05));
  }
}

TEST(Assembly, SpherePatchesOverlapOnTheirWall) {
  expect_sound(assemble(
      "{name = 'box', type = 'box', min = [-1, -1, -1], max = [1, 1, 1], boundary = 'neumann'},"
      "{name = 'ball', type = 'sphere', radius = [0.3, 0.6], boundary.inner = 'dirichlet'}",
      2, 0.07));
}

TEST(Assembly, BodyGivesDonorsToItsOwnPeriodicImage) {
  // The gap between the rod and its image is 10 cells, which the box cannot fill.
  const std::string strip =
      "{name = 'box', type = 'box', min = [-1, -0.3], max = [1, 0.3], periodic = ['y'], "
      "boundary = 'neumann'},";
  const OversetGrid overset = assemble(strip + hole("rod", {0, 0.03}, 0.2), 4, 0.02);
  expect_sound(overset);
  double area = 0;
  for (const int number : {0, 1}) {
    const ComponentGrid& grid = overset.grids[number];
    for_each_node(overset.masks[number].exclusive, [&](const Index3& node) {
      const bool on_wall = number == 0 ? node[0] % grid.cells(0) == 0 : node[1] == 0;
      area += metric_at(*grid.mapping, to_vec3(node)).volume * (on_wall ? 0.5 : 1);
    });
  }
  EXPECT_NEAR(area, 2 * 0.6 - pi * 0.2 * 0.2, 0.01);
}

TEST(Assembly, BodyMayStandOnAFloorThatSeveralBoxesShare) {
  const std::string fine =
      "{name = 'fine', type = 'box', min = [-0.6, -1], max = [0.6, 0], cells = [120, 100], "
      "boundary.ymin = 'dirichlet'},";
  for (const std::string points : {"[-0.1, -1], [-0.1, -0.6], [0.1, -0.6], [0.1, -1]",
                                   "[-0.25, -1], [0.05, -0.65], [0.2, -1]"}) {
    const std::string body =
        "{name = 'body', type = 'curve', points = [" + points + "], boundary = 'dirichlet'},";
    const OversetGrid overset = assemble(box() + fine + body, 4, 0.02);
    expect_sound(overset);
    for (const int number : {0, 1}) {
      const GridMask& mask = overset.masks[number];
      for_each_node(mask.discretisation | mask.fringe, [&](const Index3& node) {
        ASSERT_GT(norm(overset.grids[number].position(node) - Vec3{0, -1}), 0.09);
      });
    }
  }
}

TEST(Assembly, GapsThatTheManualAllowsAreEnough) {
  constexpr double h = 0.02;
  std::mt19937 random(5);
  std::uniform_real_distribution<double> unit(0, 1);
  for (int trial = 0; trial < 20; ++trial) {
    SCOPED_TRACE(trial);
    const double a = h * (4 + 8 * unit(random));
    const double b = h * (4 + 8 * unit(random));
    const double angle = pi * (unit(random) - 0.5) / 2;
    const Vec3 first{-1 + a + 16 * h, 0.1 * unit(random)};
    const Vec3 second = first + (a + b + 12 * h) * Vec3{std::cos(angle), 0.3 * std::sin(angle)};
    const Vec3 apart = (a + b + 12 * h) / norm(second - first) * (second - first);
    expect_sound(
        assemble(box() + hole("a", first, a, 5 * h) + hole("b", first + apart, b, 5 * h), 4, h));
  }
}

std::string refusal(const std::string& grids, double spacing = 0.04) {
  try {
    assemble(grids, 4, spacing);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(Assembly, WallsThatMeetAreNotBlamedOnTheSpacing) {
  EXPECT_THAT(refusal(box() + hole("a", {0.2, -0.85}, 0.2)),
              HasSubstr(R"("a": its wall inner crosses the wall ymin of "box")"));
  EXPECT_THAT(refusal(box() + hole("a", {0.8, 0}, 0.2)),
              HasSubstr(R"("a": its wall inner touches the wall xmax of "box")"));
  EXPECT_THAT(refusal(box() + hole("a", {-0.1, 0}, 0.2) + hole("b", {0.2, 0.1}, 0.2)),
              HasSubstr(R"("b": its wall inner crosses the wall inner of "a")"));
  EXPECT_THAT(refusal(box("periodic = ['x', 'y']") + hole("a", {0, 0}, 1.05)),
              HasSubstr(R"(crosses the wall inner of a periodic image of "a")"));
}

TEST(Assembly, SphereTooNearABoxNamesTheBox) {
  EXPECT_THAT(
      refusal("{name = 'room', type = 'box', min = [-2, -2, -1], max = [2, 2, 2], boundary = "
              "'neumann'},"
              "{name = 'ball', type = 'sphere', radius = [0.5, 0.9], boundary.inner = 'dirichlet'}",
              0.1),
      AllOf(HasSubstr(R"(the wall zmin of "room")"), HasSubstr(R"(the wall inner of "ball)")));
}

TEST(Assembly, RefusalsNameTheGridAndThePlace) {
  EXPECT_THAT(refusal(box() + hole("far", {3, 0}, 0.1)),
              AllOf(HasSubstr("\"far\""), HasSubstr("outside the domain")));
  EXPECT_THAT(refusal(box() + hole("near", {0.88, 0}, 0.1)),
              AllOf(HasSubstr("no donor"), HasSubstr("the first at (")));
  EXPECT_THAT(refusal(box("boundary = {xmin = 'neumann', ymin = 'neumann', ymax = 'neumann'}")),
              AllOf(HasSubstr("no donor"), HasSubstr("xmax")));
}

}  // namespace
}  // namespace overwave
