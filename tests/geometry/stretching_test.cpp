#include "geometry/stretching.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace overwave {
namespace {

using Walls = std::array<bool, 2>;
constexpr std::array<Walls, 3> wall_choices{{{true, false}, {false, true}, {true, true}}};

double cell(const Stretching& s, double i) { return s.distance(i + 1) - s.distance(i); }

TEST(Stretching, RoundOffAddsNoCell) {
  EXPECT_EQ(cells_across(0.8 - 0.5, 0.1 / 4), 12);
  EXPECT_EQ(cells_across(0.301, 0.1 / 4), 13);
}

TEST(Stretching, GrowsFromTheWallSpacingTowardsTheSpacing) {
  for (const Walls& walls : wall_choices) {
    for (const double first : {0.0199, 0.01, 1e-3, 1e-7}) {
      const Stretching s({1.0, 0.02, {}, first, walls});
      EXPECT_EQ(s.distance(0), 0);
      EXPECT_NEAR(s.distance(s.cells()), 1, 1e-14);
      EXPECT_NEAR(cell(s, walls[0] ? 0 : s.cells() - 1) / first, 0.98, 0.021);
      EXPECT_NEAR(cell(s, walls[1] ? s.cells() - 1 : 0) / first, 0.98, 0.021);
      double largest = 0;
      for (int i = -6; i < s.cells() + 6; ++i) {
        largest = std::max(largest, cell(s, i));
        EXPECT_GT(cell(s, i), 0);
        EXPECT_NEAR(s.index(s.distance(i + 0.3)).value_or(-99), i + 0.3, 1e-6);
      }
      EXPECT_LE(largest, 0.02);
      EXPECT_GT(largest, 0.013);
    }
  }
}

TEST(Stretching, KeepsAGivenCellCount) {
  for (const Walls& walls : wall_choices) {
    const Stretching s({2.0, {}, 60, 1e-3, walls});
    EXPECT_EQ(s.cells(), 60);
    EXPECT_NEAR(s.distance(60), 2, 1e-14);
    EXPECT_NEAR(cell(s, walls[0] ? 0 : 59), 1e-3, 1e-5);
  }
}

TEST(Stretching, KeepsItsShapeUnderRefinement) {
  const Stretching coarse({0.25, 0.025, {}, 7.5e-4, {true, false}});
  const Stretching fine({0.25, 0.025 / 4, {}, 7.5e-4 / 4, {true, false}});
  EXPECT_NEAR(fine.cells() / coarse.cells(), 4, 0.2);
  EXPECT_NEAR(fine.distance(fine.cells() / 2) / coarse.distance(coarse.cells() / 2), 1, 0.03);
}

TEST(Stretching, HasNoIndexFarBehindAWall) {
  const Stretching s({1.0, 0.02, {}, 1e-4, {true, true}});
  EXPECT_FALSE(s.index(-0.5));
  EXPECT_FALSE(s.index(1.5));
  EXPECT_FALSE(s.index(1e9));
}

}  // namespace
}  // namespace overwave
