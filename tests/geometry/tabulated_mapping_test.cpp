#include "geometry/tabulated_mapping.hpp"

#include <algorithm>
#include <memory>

#include "tests/geometry/grid_checks.hpp"
#include "tests/geometry/sample_grids.hpp"

namespace overwave {
namespace {

using namespace grid_checks;
using namespace sample_grids;

ComponentGrid grid_through(const NodeTable& table) {
  ComponentGrid grid;
  grid.dimension = table.dimension;
  grid.nodes = table.nodes;
  grid.periodic = table.periodic;
  grid.mapping = std::make_shared<TabulatedMapping>(table);
  return grid;
}

/// The largest errors of the first and second derivatives at nodes, per unit of the parameters.
std::array<double, 2> derivative_errors(int n) {
  const auto place = [n](const Vec3& i) { return wavy_ring(i[0] / (6 * n), i[1] / n); };
  const NodeTable table = tabulate({6 * n, n + 1, 1}, place, {true});
  const TabulatedMapping mapping(table);
  const auto slope = [](const auto& f, const Vec3& i, int axis) {
    const Vec3 e = 0.02 * to_vec3(shifted({}, axis, 1));
    return 1 / 0.24 * (8 * (f(i + e) - f(i - e)) - (f(i + 2 * e) - f(i - 2 * e)));
  };
  std::array<double, 2> errors{};
  for_each_node(table.nodes.grown(2, 1), [&](const Index3& node) {
    const Vec3 i = to_vec3(node);
    for (int k = 0; k < 2; ++k) {
      const auto tangent = [&](const Vec3& at) { return slope(place, at, k); };
      errors[0] = std::max(errors[0], n * norm(mapping.tangents(i)[k] - tangent(i)));
      for (int l = 0; l < 2; ++l) {
        const Vec3 miss = mapping.second_derivatives(i, 2)[k][l] - slope(tangent, i, l);
        errors[1] = std::max(errors[1], n * n * norm(miss));
      }
    }
  });
  return errors;
}

TEST(TabulatedMapping, DerivativesAreOfFourthOrderUpToTheGhostLines) {
  const auto coarse = derivative_errors(10);
  const auto fine = derivative_errors(20);
  for (int order = 0; order < 2; ++order) {
    EXPECT_LT(fine[order], 2e-4);
    EXPECT_GT(coarse[order] / fine[order], 14);
  }
}

TEST(TabulatedMapping, InvertsASkewedGridInThreeDimensions) {
  const auto place = [](const Vec3& i) {
    return wavy_ring(i[0] / 40, i[1] / 8) + Vec3{0.01 * i[2], 0, 0.1 * i[2] + 0.003 * i[1] * i[1]};
  };
  const ComponentGrid grid = grid_through(tabulate({40, 9, 7}, place, {true}));
  EXPECT_FALSE(grid.mapping->orthogonal());
  expect_consistent(grid);
  EXPECT_FALSE(grid.mapping->locate({0, 0, 0.3}));
  EXPECT_FALSE(grid.mapping->locate({9, 0, 0.3}));
}

TEST(TabulatedMapping, LocatesInThinCellsOnBothSidesOfAThinBody) {
  // Confocal ellipses round a blade 0.04 thick; the lines of its two sides are staggered.
  const auto place = [](const Vec3& i) {
    const double out = 0.02 + 5e-7 * (std::pow(1.3, i[1]) - 1);
    const double angle = 2 * pi * (i[0] + 0.25) / 400;
    return Vec3{std::cosh(out) * std::cos(angle), std::sinh(out) * std::sin(angle)};
  };
  const ComponentGrid grid = grid_through(tabulate({400, 50, 1}, place, {true}));
  std::mt19937 random(3);
  for (int trial = 0; trial < 3000; ++trial) expect_located(grid, random_index(grid, random));
  EXPECT_FALSE(grid.mapping->locate({0.3, 0}));
}

TEST(TabulatedMapping, GhostLinesDoNotFoldOnRoughOrSteepGrids) {
  std::mt19937 random(4);
  std::uniform_real_distribution<> noise(-0.15, 0.15);
  const auto rough = [&](const Vec3& i) { return i + Vec3{noise(random), noise(random)}; };
  const auto steep = [](const Vec3& i) { return Vec3{i[0], std::pow(2.5, i[1])}; };
  const auto round_a_pin = [](const Vec3& i) {
    return (0.3 + i[1]) * Vec3{std::sin(0.1 * i[0]), std::cos(0.1 * i[0])};
  };
  const Index3 lines{12, 12, 1};
  for (const auto& table :
       {tabulate(lines, rough), tabulate(lines, steep), tabulate(lines, round_a_pin)}) {
    const ExtendedTable extended = with_ghost_lines(table, 4);
    EXPECT_FALSE(extended.smooth[1][0]);
    for_each_node({{0, -3, 0}, {11, 14, 1}},
                  [&](const Index3& cell) { EXPECT_EQ(cell_handedness(extended.table, cell), 1); });
    const ComponentGrid grid = grid_through(table);
    for_each_node(table.nodes, [&](const Index3& node) { expect_located(grid, to_vec3(node)); });
    EXPECT_TRUE(std::isfinite(norm(grid.position(Index3{-6, 17, 0}))));
  }
}

TEST(TabulatedMapping, RecognisesOrthogonalAndUniformGrids) {
  const TabulatedMapping turned(tabulate({7, 9, 1}, [](const Vec3& i) {
    return Vec3{0.6 * i[0] + 0.4 * i[1], 0.8 * i[0] - 0.3 * i[1]};
  }));
  EXPECT_TRUE(turned.uniform());
  const auto ring = [](const Vec3& i) {
    return (9 + i[1]) * Vec3{std::cos(pi * i[0] / 16), std::sin(pi * i[0] / 16)};
  };
  const TabulatedMapping polar(tabulate({32, 9, 1}, ring, {true}));
  EXPECT_TRUE(polar.orthogonal());
  EXPECT_FALSE(polar.uniform());
}

}  // namespace
}  // namespace overwave
