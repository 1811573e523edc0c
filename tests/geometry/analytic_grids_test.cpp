#include <algorithm>

#include "tests/geometry/grid_checks.hpp"

namespace overwave {
namespace {

using namespace grid_checks;
using ::testing::HasSubstr;

Domain ring(double inner, double outer, double spacing, const std::string& wall) {
  return one_grid(AnnulusSpec{{}, inner, outer, {}}, 2, spacing, {wall});
}

double radius(const ComponentGrid& grid, int line) { return grid.position(Index3{0, line, 0})[0]; }

TEST(BoxGrid, IsUniformInEveryDimension) {
  for (int dimension = 1; dimension <= 3; ++dimension) {
    BoxSpec box;
    for (int axis = 0; axis < dimension; ++axis) box.max[axis] = 1 + axis;
    box.periodic[1] = dimension > 1;
    const ComponentGrid grid = first_grid(one_grid(box, dimension, 0.1, {"xmin"}));
    EXPECT_EQ(grid.nodes.hi, (Index3{11, dimension > 1 ? 20 : 1, dimension > 2 ? 31 : 1}));
    EXPECT_TRUE(grid.is_box());
    EXPECT_TRUE(grid.wall(0, 0));
    EXPECT_GT(grid.sides[0][1].room, 6);
    expect_consistent(grid);
  }
}

TEST(BoxGrid, RotatesAboutItsCentreAndStretchesTowardsWalls) {
  Domain domain = one_grid(BoxSpec{{1, 1}, {5, 3}, {}, 90}, 2, 0.1, {"ymin"});
  domain.grids[0].wall_spacing = 0.01;
  const ComponentGrid grid = first_grid(domain);
  EXPECT_LT(norm(grid.position(Index3{}) - Vec3{4, 0}), 1e-14);
  EXPECT_NEAR(grid.position(Index3{0, 1, 0})[0], 3.99, 3e-4);
  EXPECT_EQ(grid.cells(0), 40);
  EXPECT_FALSE(grid.is_box());
  expect_consistent(grid);
}

TEST(AnnulusGrid, HasThePapersLineCounts) {
  Domain small_hole = ring(0.01, 0.26, 0.025, "inner");
  small_hole.grids[0].wall_spacing = 0.00075;
  const ComponentGrid grid = first_grid(small_hole);
  EXPECT_EQ(grid.nodes.hi[0], 66);
  EXPECT_NEAR(grid.nodes.hi[1], 31, 1);
  expect_consistent(grid);
  EXPECT_EQ(first_grid(ring(0.01, 0.05375, 0.00625, "inner")).nodes.hi, (Index3{55, 16, 1}));
}

TEST(AnnulusGrid, AnOrdinaryRingIsEven) {
  for (const auto& domain : {ring(0.75, 1, 0.05, "outer"), ring(0.5, 0.8, 0.05, "inner")}) {
    const ComponentGrid grid = first_grid(domain);
    EXPECT_NEAR(radius(grid, 1) - radius(grid, 0), 0.05, 1e-14);
    EXPECT_GT(radius(grid, -grid.sides[1][0].room - 1), 0.05 / 2);
    expect_consistent(grid);
  }
}

TEST(AnnulusGrid, GhostLinesStayOffTheAxis) {
  for (const double inner : {1e-6, 1e-3, 0.02, 0.1}) {
    for (const double wall_spacing : {0.0, 1e-7, 1e-3, 0.02, 1.0}) {
      Domain domain = ring(inner, 0.25, 0.05, "inner");
      if (wall_spacing > 0) domain.grids[0].wall_spacing = wall_spacing;
      const ComponentGrid grid = first_grid(domain);
      EXPECT_GT(radius(grid, -6), 0);
      EXPECT_NEAR(radius(grid, grid.cells(1)), 0.25, 1e-13);
      EXPECT_LE(radius(grid, 1) - inner, wall_spacing > 0 ? wall_spacing : inner / 4);
      EXPECT_GE(grid.sides[1][1].room, 6);
    }
  }
}

TEST(AnnulusGrid, AShellRunsAlongZ) {
  Domain domain = one_grid(AnnulusSpec{{1, 2}, 0.3, 0.5, {{-1, 1}}}, 3, 0.05, {"outer", "zmax"});
  domain.grids[0].wall_spacing = 0.01;
  const ComponentGrid grid = first_grid(domain);
  EXPECT_LT(norm(grid.position(Index3{0, grid.cells(1), 40}) - Vec3{1.5, 2, 1}), 1e-14);
  EXPECT_TRUE(grid.wall(2, 1));
  expect_consistent(grid);
}

TEST(SphereGrid, PatchesAreOrthogonalAndCoverTheSphere) {
  for (const double spacing : {1.0, 0.05}) {
    const Vec3 center{1, 2, 3};
    const auto grids = built(one_grid(SphereSpec{center, 0.75, 1}, 3, spacing, {"outer"})).grids;
    ASSERT_EQ(grids.size(), 3U);
    EXPECT_EQ(grids[2].name, "body-south");
    for (const ComponentGrid& grid : grids) {
      expect_consistent(grid);
      EXPECT_GE(grid.sides[1][0].room, 6);
    }
    std::mt19937 random(2);
    std::normal_distribution<> normal;
    for (int trial = 0; trial < 2000; ++trial) {
      const Vec3 direction{normal(random), normal(random), normal(random)};
      EXPECT_TRUE(std::any_of(grids.begin(), grids.end(), [&](const ComponentGrid& grid) {
        const Vec3 index = grid.mapping->locate(center + 0.9 / norm(direction) * direction).value();
        return index[1] > 0 && index[1] < grid.cells(1) &&
               (grid.periodic[0] || (index[0] > 0 && index[0] < grid.cells(0)));
      }));
    }
  }
}

TEST(SphereGrid, WallCellsAreEven) {
  for (const auto& grid : built(one_grid(SphereSpec{{}, 0.75, 1}, 3, 0.05, {"outer"})).grids) {
    for_each_node(grid.nodes.face(2, 1), [&](const Index3& node) {
      for (const Vec3& tangent : grid.mapping->tangents(to_vec3(node))) {
        EXPECT_NEAR(norm(tangent) / 0.05, 0.875, 0.1251);
      }
    });
  }
}

TEST(BuildGrids, CopiesShareAMapping) {
  Domain domain = ring(0.1, 0.2, 0.02, "inner");
  domain.grids[0].copies = {{1, 0}, {0, 1}};
  const auto grids = built(domain).grids;
  ASSERT_EQ(grids.size(), 2U);
  EXPECT_EQ(grids[1].name, "body-2");
  EXPECT_EQ(grids[0].mapping, grids[1].mapping);
  EXPECT_LT(norm(grids[1].position(Index3{}) - Vec3{0.1, 1}), 1e-15);
  EXPECT_EQ(estimated(domain).curvilinear, 2 * grids[0].nodes.size());

  domain.grids.push_back(ring(1, 2, 0.02, "inner").grids[0]);
  domain.grids[1].name = "body-2";
  EXPECT_THAT(refusal(domain), HasSubstr("\"body-2\" is already"));
}

TEST(BuildGrids, EstimatesWhatItCannotBuild) {
  const Domain domain = one_grid(BoxSpec{{}, {1, 1, 1}, {}, 0}, 3, 1e-12);
  EXPECT_NEAR(estimated(domain).uniform / 1e36, 1, 1e-6);
  EXPECT_THAT(refusal(domain), HasSubstr("1e+36 points"));
  EXPECT_GT(estimated(one_grid(SphereSpec{{}, 0.1, 1}, 3, 1e-12, {"inner"})).curvilinear, 1e36);
}

TEST(BuildGrids, RefusesImpossibleRequests) {
  Domain domain = one_grid(BoxSpec{{}, {1, 1}, {false, true}, 0}, 2, 0.1, {"xmin"});
  domain.grids[0].cells = {4, 10};
  EXPECT_THAT(refusal(domain), HasSubstr("case.toml:7: grid \"body\": count 1 of `cells` is 4"));
  domain.grids[0].cells = {6, 10};
  domain.grids[0].wall_spacing = 1e-6;
  EXPECT_THAT(refusal(domain), HasSubstr("times the one before"));
  domain.grids[0].wall_spacing = 1e-300;
  EXPECT_THAT(refusal(domain), HasSubstr("round-off"));
  domain.grids[0].wall_spacing.reset();
  domain.grids[0].walls["ymin"] = {};
  EXPECT_THAT(refusal(domain), HasSubstr("Its sides are xmin, xmax."));
}

}  // namespace
}  // namespace overwave
