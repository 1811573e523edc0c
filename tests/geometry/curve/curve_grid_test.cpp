#include <filesystem>
#include <fstream>
#include <regex>

#include "../grid_checks.hpp"
#include "geometry/outline/polyline.hpp"
#include "shapes.hpp"

namespace overwave::curve {
namespace {

using grid_checks::built;
using grid_checks::first_grid;
using grid_checks::refusal;
using testing::AllOf;
using testing::HasSubstr;

Domain round_shape(const shapes::Shape& shape, double spacing, bool inside = false,
                   const std::vector<std::string>& walls = {"wall"}) {
  CurveSpec curve;
  curve.points = shape;
  curve.inside = inside;
  return grid_checks::one_grid(curve, 2, spacing, walls);
}

CurveSpec& curve_of(Domain& domain) { return std::get<CurveSpec>(domain.grids.back().shape); }

Points row_of(const ComponentGrid& grid, int j) {
  Points points;
  for (int i = 0; i <= grid.cells(0); ++i)
    points.push_back(to_point(grid.position(Index3{i, j, 0})));
  return points;
}

/// The metrics belong to the positions, and no cell is folded, large, or unlike its neighbours.
void expect_sound_node(const ComponentGrid& grid, const Vec3& index, double spacing) {
  const Mapping& mapping = *grid.mapping;
  const Frame tangents = mapping.tangents(index);
  const auto second = mapping.second_derivatives(index, 2);
  for (int k = 0; k < 2; ++k) {
    Vec3 step;
    step[k] = 1e-3;
    const Vec3 slope = 500.0 * (mapping.position(index + step) - mapping.position(index - step));
    const Vec3 bend =
        500.0 * (mapping.tangents(index + step)[k] - mapping.tangents(index - step)[k]);
    const double size = norm(tangents[k]);
    const double tolerance = index[1] <= 0 ? 0.1 : 0.01;
    ASSERT_LT(norm(slope - tangents[k]), tolerance * size) << index[0] << " " << index[1];
    ASSERT_LT(norm(bend - second[k][k]), 5 * tolerance * size) << index[0] << " " << index[1];
    ASSERT_LT(norm(second[k][k]), (index[1] < 0 ? 1.5 : 0.5) * size);
    ASSERT_LT(size, 2 * spacing);
  }
}

void expect_sound(const ComponentGrid& grid, double spacing) {
  for_each_node({{0, -2, 0}, grid.nodes.hi},
                [&](const Index3& node) { expect_sound_node(grid, to_vec3(node), spacing); });
  const Polyline wall(row_of(grid, 0), false);
  for (const Point z : row_of(grid, grid.cells(1))) ASSERT_GT(wall.distance(z), 6.8 * spacing);
  EXPECT_GE(grid.sides[1][1].room, 3);
  std::mt19937 random(1);
  for (int trial = 0; trial < 200; ++trial) {
    Vec3 index = grid_checks::random_index(grid, random);
    // Behind a thin body's wall lies the grid on its other side.
    index[1] = std::abs(index[1]);
    grid_checks::expect_located(grid, index);
  }
}

TEST(CurveGrid, RingsAreSoundOutsideAndInside) {
  for (const auto& shape : {shapes::flower(200), shapes::triangle, shapes::ell, shapes::plate}) {
    expect_sound(first_grid(round_shape(shape, 0.025)), 0.025);
  }
  for (const auto& shape : {shapes::flower(200), shapes::square}) {
    expect_sound(first_grid(round_shape(shape, 0.025, true)), 0.025);
  }
}

TEST(CurveGrid, ACircleGetsAPolarGridOnTheSideAskedForWhicheverWayItRuns) {
  shapes::Shape circle = shapes::flower(100, 0);
  for (const bool inside : {false, true, true, false}) {
    std::reverse(circle.begin(), circle.end());
    const ComponentGrid grid = first_grid(round_shape(circle, 0.02, inside));
    for (const Point z : row_of(grid, 0)) EXPECT_NEAR(std::abs(z), 0.5, 1e-10);
    const Points outer = row_of(grid, grid.cells(1));
    // Between 7 and 8 cells wide.
    EXPECT_NEAR(std::abs(outer[0]), inside ? 0.35 : 0.65, 0.01);
    for (const Point z : outer) EXPECT_NEAR(std::abs(z), std::abs(outer[0]), 1e-7);
  }
}

TEST(CurveGrid, TheCaseSetsPlacementWidthCellsAndFirstCell) {
  Domain domain = round_shape(shapes::flower(100, 0), 0.02);
  curve_of(domain).scale = 2;
  curve_of(domain).center = {5, 1};
  curve_of(domain).width = 0.3;
  domain.grids[0].cells = {200, 30};
  domain.grids[0].wall_spacing = 0.002;
  const ComponentGrid grid = first_grid(domain);
  const auto radius = [&](int j) { return norm(grid.position(Index3{7, j, 0}) - Vec3{5, 1}); };
  EXPECT_EQ(grid.cells(0), 200);
  EXPECT_EQ(grid.cells(1), 30);
  EXPECT_NEAR(radius(0), 1, 1e-9);
  EXPECT_NEAR(radius(1), 1.002, 2e-4);
  EXPECT_NEAR(radius(30), 1.3, 0.005);
}

TEST(CurveGrid, AnOpenCurveStandsOnTheLineThroughItsEnds) {
  Domain domain = round_shape(shapes::wedge, 0.02, false, {"wall", "start", "end"});
  curve_of(domain).rotate = 90;
  const ComponentGrid grid = first_grid(domain);
  expect_sound(grid, 0.02);
  for (int j = 0; j <= grid.cells(1); ++j) {
    const Vec3 start = grid.position(Index3{0, j, 0});
    const Vec3 end = grid.position(Index3{grid.cells(0), j, 0});
    EXPECT_NEAR(start[0], 0, 1e-9);
    EXPECT_NEAR(end[0], 0, 1e-9);
    EXPECT_LT(start[1], -0.09);
    EXPECT_GT(end[1], 0.19);
  }
}

TEST(CurveGrid, EndsOnABoxWallTakeItsCondition) {
  Domain domain = grid_checks::one_grid(BoxSpec{{-1, 0}, {1, 1}}, 2, 0.02);
  domain.grids[0].name = "room";
  domain.grids[0].every_side = WallTag{3};
  domain.grids.push_back(round_shape(shapes::wedge, 0.02).grids[0]);
  const ComponentGrid grid = built(domain).grids.back();
  for (const int end : {0, 1}) {
    ASSERT_NE(grid.wall(0, end), nullptr);
    EXPECT_EQ(grid.wall(0, end)->boundary, 3);
  }
}

TEST(CurveGrid, FreeEndsHaveRoomAlongTheStraightWall) {
  Domain domain = round_shape({{-0.1, 0}, {-0.1, 0.2}, {0, 0.5}, {0.1, 0.2}, {0.1, 0}}, 0.01);
  curve_of(domain).closed = false;
  const ComponentGrid grid = first_grid(domain);
  expect_sound(grid, 0.01);
  EXPECT_NEAR(grid.position(Index3{0, 0, 0})[1], 0, 0.016);
  EXPECT_GE(grid.sides[0][0].room, 15);
  for (int i = -grid.sides[0][0].room; i <= 0; ++i) {
    EXPECT_NEAR(grid.position(Index3{i, 0, 0})[0], -0.1, 1e-12);
    EXPECT_NEAR(grid.position(Index3{grid.cells(0) - i, 0, 0})[0], 0.1, 1e-12);
  }
}

TEST(CurveGrid, ANarrowSlotGetsAFinerRingAndABox) {
  const Geometry geometry = built(round_shape(shapes::slotted, 0.0125));
  ASSERT_EQ(geometry.grids.size(), 2U);
  EXPECT_EQ(geometry.grids[0].name, "body-fill");
  EXPECT_LE(geometry.grids[0].position(Index3{0, 0, 0})[0], -0.25 + 1e-9 - 7 * 0.0125);
  EXPECT_THAT(geometry.warnings, testing::ElementsAre(HasSubstr("finer spacing 0.00625")));
}

TEST(CurveGrid, RefusalsSayWhere) {
  EXPECT_THAT(refusal(round_shape({{0, 0}, {2, 2}, {2, 0}, {0, 2}}, 0.1)),
              AllOf(HasSubstr("case.toml:7"), HasSubstr("touches itself at (1, 1)")));
  EXPECT_THAT(refusal(round_shape({{0, 0}, {1, 0}, {2, 0}}, 0.1)), HasSubstr("touches itself"));
  EXPECT_THAT(refusal(round_shape({{0, 0}, {1, 0}, {0, 0}}, 0.1)), HasSubstr("too few"));
  EXPECT_THAT(refusal(round_shape(shapes::square, 1e-7)), HasSubstr("raise domain.spacing"));
  EXPECT_THAT(refusal(round_shape(shapes::square, 0.1, false, {})),
              HasSubstr("no boundary condition"));
  EXPECT_THAT(
      refusal(round_shape({{0, 0}, {1, 1}, {2, -1}, {3, 0}}, 0.1, false, {"wall", "start", "end"})),
      HasSubstr("meets the line that it stands on at (2, -1)"));

  Domain too_wide = round_shape(shapes::flower(100, 0), 0.05, true);
  curve_of(too_wide).width = 0.6;
  EXPECT_THAT(refusal(too_wide), HasSubstr("too narrow for its grid near"));
}

/// The outline with `parts` points to an edge, each moved by up to `noise` along both axes.
shapes::Shape roughened(const shapes::Shape& shape, int parts, double noise) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> unit(-1, 1);
  shapes::Shape rough;
  for (std::size_t k = 0; k < shape.size(); ++k) {
    const Vec3 edge = shape[(k + 1) % shape.size()] - shape[k];
    for (int part = 0; part < parts; ++part) {
      rough.push_back(shape[k] + 1.0 * part / parts * edge +
                      noise * Vec3{unit(random), unit(random)});
    }
  }
  return rough;
}

TEST(CurveGrid, NoiseFarBelowTheSpacingCostsFewPointsAndKeepsCorners) {
  constexpr double h = 0.02;
  for (const double noise : {0.01 * h, 0.02 * h}) {
    for (const auto& [shape, parts] :
         {std::pair(shapes::flower(1500), 1), std::pair(shapes::ell, 150),
          std::pair(shapes::triangle, 300)}) {
      SCOPED_TRACE(testing::Message() << shape.size() << " points, noise " << noise);
      const Geometry clean = built(round_shape(shape, h));
      const Geometry rough = built(round_shape(roughened(shape, parts, noise), h));
      EXPECT_THAT(clean.notes.at(0), testing::Not(HasSubstr("smoothed")));
      EXPECT_THAT(rough.notes.at(0), HasSubstr("smoothed"));
      EXPECT_LT(rough.grids.at(0).nodes.size(), 2 * clean.grids.at(0).nodes.size());
      const Polyline wall(row_of(clean.grids[0], 0), false);
      // Rounding alone moves a sharp tip by a quarter of a cell.
      for (const Point z : row_of(rough.grids[0], 0)) ASSERT_LT(wall.distance(z), 0.25 * h);
    }
  }
}

double reported_area(const Domain& domain) {
  const Geometry geometry = built(domain);
  expect_sound(geometry.grids.at(0), domain.spacing.value_or(0));
  std::smatch area;
  EXPECT_TRUE(std::regex_search(geometry.notes.at(0), area, std::regex("area (\\S+)")));
  return std::stod(area[1]);
}

TEST(CurveGrid, ANacaSectionHasTheAreaOfItsFormula) {
  Domain domain = round_shape({}, 0.02);
  curve_of(domain).naca = "0012";
  const double area = 1.2 * (0.2969 * 2 / 3 - 0.1260 / 2 - 0.3516 / 3 + 0.2843 / 4 - 0.1036 / 5);
  EXPECT_NEAR(reported_area(domain), area, 1e-4 * area);
}

TEST(CurveGrid, PublicAirfoilsHaveTheirListedAreas) {
  const std::filesystem::path inputs = OVERWAVE_SOURCE_DIR "/../shared/inputs";
  std::ifstream manifest(inputs / "MANIFEST.csv");
  if (!manifest) GTEST_SKIP() << "no public outlines at " << inputs;
  const std::regex entry("^(outlines/[^,]+),.*; y [^,]+,([0-9.]+),");
  int files = 0;
  std::smatch cells;
  for (std::string line; std::getline(manifest, line);) {
    if (!std::regex_search(line, cells, entry)) continue;
    SCOPED_TRACE(cells[1]);
    const double area = std::stod(cells[2]);
    Domain domain = round_shape({}, 0.08 * std::sqrt(area));
    curve_of(domain).file = inputs / cells[1].str();
    EXPECT_NEAR(reported_area(domain), area, 0.03 * area);
    ++files;
  }
  EXPECT_GT(files, 0);
}

}  // namespace
}  // namespace overwave::curve
