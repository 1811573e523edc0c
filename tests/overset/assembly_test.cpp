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

TEST(Assembly, RefusalsNameTheGridAndThePlace) {
  const auto refusal = [](const std::string& grids) -> std::string {
    try {
      assemble(grids);
    } catch (const InputError& error) {
      return error.what();
    }
    return "accepted";
  };
  EXPECT_THAT(refusal(box() + hole("far", {3, 0}, 0.1)),
              AllOf(HasSubstr("\"far\""), HasSubstr("outside the domain")));
  EXPECT_THAT(refusal(box() + hole("near", {0.88, 0}, 0.1)),
              AllOf(HasSubstr("no donor"), HasSubstr("the first at (")));
  EXPECT_THAT(refusal(box("boundary = {xmin = 'neumann', ymin = 'neumann', ymax = 'neumann'}")),
              AllOf(HasSubstr("no donor"), HasSubstr("xmax")));
}

}  // namespace
}  // namespace overwave
