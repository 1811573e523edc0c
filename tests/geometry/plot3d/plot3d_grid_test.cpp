#include "tests/geometry/grid_checks.hpp"
#include "tests/geometry/plot3d/plot3d_writer.hpp"
#include "tests/geometry/sample_grids.hpp"

namespace overwave {
namespace {

using namespace grid_checks;
using namespace plot3d_writer;
using namespace sample_grids;
using ::testing::Contains;
using ::testing::ContainsRegex;
using ::testing::HasSubstr;

Domain walled(const std::string& path, std::optional<int> block = {},
              std::optional<std::array<bool, 3>> periodic = {}) {
  Domain domain = one_grid(Plot3dSpec{path, block, periodic}, 0, 1);
  domain.grids[0].every_side = WallTag{};
  return domain;
}

std::string refusal_of(const std::vector<Plot3dBlock>& blocks) {
  return refusal(walled(TemporaryFile(blocks).path()));
}

Plot3dBlock ring(int lines = 41) {
  return {tabulate({lines, 9, 1}, [](const Vec3& i) { return wavy_ring(i[0] / 40, i[1] / 8); }),
          {}};
}

Plot3dBlock square(double left, int lines = 11) {
  return {tabulate({lines, 11, 1}, [=](const Vec3& i) { return i + Vec3{left}; }), {}};
}

TEST(Plot3dGrid, FindsAnOGridPeriodic) {
  Plot3dBlock block = ring();
  block.blanked = {{0, 8, 0}, {40, 8, 0}};
  const TemporaryFile file({block}, {Framing::records, true, true, true, true});
  Domain domain = walled(file.path());
  const Geometry alone = built(domain);
  EXPECT_TRUE(alone.grids.at(0).blanked.empty());
  EXPECT_THAT(alone.warnings, Contains(HasSubstr("no other grid covers them")));

  domain.grids.push_back(one_grid(BoxSpec{{-9, -9}, {9, 9}}, 2, 1).grids[0]);
  domain.grids[1].name = "cover";
  domain.dimension = 2;
  const Geometry geometry = built(domain);
  const ComponentGrid& grid = geometry.grids.at(0);
  EXPECT_EQ(grid.name, "body");
  EXPECT_EQ(grid.nodes.hi, (Index3{40, 9, 1}));
  EXPECT_TRUE(grid.periodic[0] && grid.wall(1, 0) && !grid.wall(0, 0));
  EXPECT_THAT(grid.blanked, ::testing::ElementsAre(Index3{0, 8, 0}));
  EXPECT_THAT(geometry.notes, Contains(HasSubstr("2 blanked points")));
  EXPECT_TRUE(geometry.warnings.empty());
  EXPECT_EQ(estimated(walled(file.path())).curvilinear, 41 * 9);
  expect_consistent(grid);
}

TEST(Plot3dGrid, APeriodicAxisMustClose) {
  const TemporaryFile file({ring(40)});
  EXPECT_THAT(refusal(walled(file.path(), {}, {{true, false, false}})),
              HasSubstr("(i, j) = (1, 1) and (i, j) = (40, 1) are different points"));
  EXPECT_THAT(built(walled(file.path())).warnings, Contains(HasSubstr("one cell short")));
}

TEST(Plot3dGrid, TwoPlanesServeTwoDimensionsUnderTheFilesSideNames) {
  const auto place = [](const Vec3& i) { return Vec3{i[1] + 0.3 * i[2], -i[0], 2 * i[2]}; };
  const TemporaryFile file({{tabulate({2, 8, 7}, place), {}}});
  Domain domain = one_grid(Plot3dSpec{file.path(), {}, {}}, 2, 1, {"kmin"});
  const Geometry geometry = built(domain);
  const ComponentGrid& grid = geometry.grids.at(0);
  EXPECT_EQ(grid.nodes.hi, (Index3{8, 7, 1}));
  EXPECT_EQ(grid.position(Index3{1, 5, 0}), (Vec3{2.5, 10}));
  EXPECT_TRUE(grid.wall(1, 0));
  EXPECT_EQ(grid.sides[1][1].room, 0);
  EXPECT_THAT(geometry.notes, Contains(HasSubstr("x-z plane")));

  domain.grids[0].walls["imin"] = {};
  EXPECT_THAT(refusal(domain), HasSubstr("Its sides are jmin, jmax, kmin, kmax."));
  const auto tilted = [](const Vec3& i) { return Vec3{i[0], i[1], i[2] + 0.2 * i[0]}; };
  EXPECT_THAT(refusal_of({{tabulate({8, 8, 2}, tilted), {}}}), HasSubstr("not a flat grid"));
}

TEST(Plot3dGrid, SplitsTheCellsOfAShortAxis) {
  const ComponentGrid grid = first_grid(walled(TemporaryFile({square(0, 4)}).path()));
  EXPECT_EQ(grid.cells(0), 6);
  EXPECT_LT(norm(grid.position(Index3{5, 2, 0}) - Vec3{2.5, 2}), 1e-14);
}

TEST(Plot3dGrid, RefusesBadCellsByBlockAndIndex) {
  Plot3dBlock bad = square(5);
  bad.table[{3, 4, 0}] = bad.table[{3, 5, 0}];
  EXPECT_THAT(refusal_of({square(0), bad}),
              ContainsRegex("block 2 .* zero length, the first from \\(i, j\\) = \\(4, 5\\)"));
  bad.table[{3, 4, 0}][1] += 0.5;
  EXPECT_THAT(refusal_of({bad}), HasSubstr("folded or flat, such as the one at (i, j) = (3, 5)"));
  const auto jump = [](const Vec3& i) { return Vec3{i[0] + 30 * std::max(0.0, i[0] - 8), i[1]}; };
  EXPECT_THAT(refusal_of({{tabulate({17, 8, 1}, jump), {}}}), HasSubstr("too abruptly at (i, j)"));
}

TEST(Plot3dGrid, RefusesACutWhetherOrNotItsPointsMatch) {
  for (const double stagger : {0.0, 0.2}) {
    // The square of a strip wraps it round a slit.
    const auto place = [=](const Vec3& i) {
      const double u = i[0] - 15 + stagger;
      const double v = i[1] + std::pow(std::max(0.0, 1 - u * u / 36), 4) * 3;
      return Vec3{u * u - v * v, 2 * u * v};
    };
    EXPECT_THAT(refusal_of({{tabulate({31, 8, 1}, place), {}}}),
                ContainsRegex("side jmin touches .*C-grid.*\\(i, j\\) = \\([23], 1\\)"));
  }
}

TEST(Plot3dGrid, BlocksMustOverlap) {
  const TemporaryFile file({square(0), square(12), square(6)});
  EXPECT_EQ(built(walled(file.path())).grids.at(2).name, "body-3");
  EXPECT_EQ(first_grid(walled(file.path(), 2)).position(Index3{})[0], 12);
  EXPECT_THAT(refusal(walled(file.path(), 4)), HasSubstr("has 3 blocks"));
  EXPECT_THAT(refusal_of({square(0), square(10)}), HasSubstr("only abut, at imax of \"body-1\""));

  const TemporaryFile apart({square(0), square(14)});
  Domain domain = walled(apart.path());
  EXPECT_THAT(refusal(domain), HasSubstr("Blocks must overlap"));
  domain.dimension = 2;
  domain.grids.push_back(one_grid(BoxSpec{{-9, -9}, {40, 20}, {}, 0}, 2, 1).grids[0]);
  EXPECT_EQ(refusal(domain), "accepted");
}

TEST(Plot3dGrid, PublicFilesGiveTheirKnownResults) {
  const std::string folder = OVERWAVE_SOURCE_DIR "/../shared/inputs/plot3d/";
  if (!std::filesystem::exists(folder)) GTEST_SKIP() << "the public files are not here";
  struct Known {
    const char* file;
    std::optional<int> block;
    Index3 lines;
    const char* refusal = "accepted";
  };
  for (const Known& known : std::vector<Known>{
           {"cyl_129x81.fmt", {}, {128, 81, 1}},
           {"grdflat5_skew30.fmt", {}, {65, 97, 1}},
           {"bump_4levelsdown_89x41.p2dfmt", {}, {89, 41, 1}},
           {"nak_a_fine_65.p3d", 1, {65, 25, 1}},
           {"nak_a_fine_65.p3d", 2, {39, 49, 1}},
           {"stretched_mesh_example_1.xyz", {}, {16, 16, 11}},
           {"multi-bin-2D.xyz", 2, {11, 17, 1}},
           {"multi-bin.xyz", 1, {8, 12, 12}},
           {"multi-bin-C.xyz", 2, {8, 12, 12}},
           {"multi-ascii.xyz", 1, {8, 12, 12}},
           {"multi-bin.xyz", {}, {}, "do not overlap"},
           {"nak_a_fine_65.p3d", {}, {}, "do not overlap"},
           {"mbwavelet_ascii.xyz", {}, {}, "do not overlap"},
           {"n0012_113-33.p2dfmt", {}, {}, "jmin touches .*C-grid"},
           {"sduct.new.x.bin", {}, {}, "block 1 .* cell edges along j have zero length"},
           {"bluntfinxyz.bin", {}, {}, "39 cell edges along j have zero length"}}) {
    SCOPED_TRACE(known.file);
    const Domain domain = walled(folder + known.file, known.block);
    const std::string outcome = refusal(domain);
    EXPECT_THAT(outcome, ContainsRegex(known.refusal));
    if (outcome != "accepted") continue;
    const ComponentGrid grid = first_grid(domain);
    EXPECT_EQ(grid.nodes.hi, known.lines);
    const Vec3 within{0.3, 0.6, grid.dimension == 3 ? 0.5 : 0};
    for_each_node(cells_between(grid.nodes, grid.dimension),
                  [&](const Index3& cell) { expect_located(grid, to_vec3(cell) + within); });
  }
}

}  // namespace
}  // namespace overwave
