#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "studies/paper_studies.hpp"
#include "time/remedy.hpp"

namespace overwave {
namespace {

constexpr double limit = 1 + 1e-8;

/// On a line and in the plane, from small CFL numbers to very large ones.
double largest_at_any_step(FourierScheme scheme) {
  double largest = 0;
  for (double cfl = 0.3; cfl < 1000; cfl *= 1.5) {
    scheme.cfl = {cfl};
    largest = std::max(largest, largest_amplification(scheme, 400));
    scheme.cfl = {cfl, 0.4 * cfl};
    largest = std::max(largest, largest_amplification(scheme, 20));
  }
  return largest;
}

TEST(VonNeumann, ExplicitStepsAreStableUpToCflOne) {
  for (const int order : {2, 4}) {
    for (const int dimension : {1, 2, 3}) {
      const auto largest = [&](double cfl) {
        const std::vector<double> by_axis(dimension, cfl / std::sqrt(dimension));
        return largest_amplification({order, 0, 0, by_axis}, 16);
      };
      EXPECT_LE(largest(0.99), limit) << order << " " << dimension;
      EXPECT_GT(largest(1.01), 1.01) << order << " " << dimension;
    }
  }
}

TEST(VonNeumann, SecondOrderNeedsAQuarter) {
  EXPECT_LE(largest_at_any_step({2, 0.25, 0, {}}), limit);
  EXPECT_GT(largest_at_any_step({2, 0.249, 0, {}}), 1.01);
}

TEST(VonNeumann, FourthOrderNeedsTheTheoremsWeights) {
  for (const double alpha2 : {1.0 / 12, 0.15, 0.25, 0.5}) {
    const double least = least_alpha4(alpha2);
    EXPECT_LE(largest_at_any_step({4, alpha2, least + 1e-9, {}}), limit) << alpha2;
    // Below 1/4 the theorem is not sharp: at 1/12, half its weight is just enough.
    EXPECT_GT(largest_at_any_step({4, alpha2, least * (alpha2 < 0.25 ? 0.45 : 0.99), {}}), 1.01)
        << alpha2;
  }
  EXPECT_GT(largest_at_any_step({4, 0.08, 1.0 / 12, {}}), 1.01);
}

TEST(VonNeumann, MonolithicUpwindingIsStableAtAnyPositiveStrength) {
  for (const int order : {2, 4}) {
    const auto largest = [&](double strength) {
      return largest_at_any_step({order, 0.25, 1.0 / 12, {}, UpwindType::monolithic, 0, strength});
    };
    for (const double strength : {0.01, 1.0, 1000.0}) EXPECT_LE(largest(strength), limit);
    EXPECT_GT(largest(-0.01), 1.001);
  }
}

TEST(VonNeumann, AnEvenNumberOfCorrectionsAllowsTwiceTheStrength) {
  for (const int order : {2, 4}) {
    for (const int passes : {1, 2, 3, 4}) {
      const auto largest = [&](double share) {
        const double strength = share * (passes % 2 == 0 ? 2 : 1);
        return largest_at_any_step(
            {order, 0.25, 1.0 / 12, {}, UpwindType::corrector, passes, strength});
      };
      EXPECT_LE(largest(0.99), limit) << order << " " << passes;
      EXPECT_GT(largest(1.05), 1.0001) << order << " " << passes;
    }
  }
}

TEST(Gks, TheExplicitImplicitInterfaceHasNoGrowingModeBelowCflOne) {
  // Equal cells that overlap by one, with walls far away.
  const LineGrids grids{{40, 31}, {1, 1}, 72};
  for (const double alpha2 : {0.0, 0.1, 0.25, 0.5, 2.0}) {
    const auto largest = [&](double cfl) {
      return line_amplification(grids, {2, {false, true}, cfl, alpha2, 0, 0});
    };
    for (const double cfl : {0.1, 0.6, 0.99}) EXPECT_LE(largest(cfl), limit) << alpha2;
    EXPECT_GT(largest(1.01), 1.01) << alpha2;
  }
  EXPECT_GT(line_amplification(grids, {2, {false, true}, 0.9, -0.1, 0, 0}), 1.01);
}

int unstable_grids(LineScheme scheme, double gamma) {
  scheme.safety *= gamma;
  int count = 0;
  for (int n = 0; n <= 100; ++n) {
    const LineGrids grids = paper_grids(0.25 + 0.0175 * n, scheme.order);
    count += line_amplification(grids, scheme) > limit ? 1 : 0;
  }
  return count;
}

TEST(OversetLine, PairsOfEigenvaluesNearOneAndMinusOneConverge) {
  const LineScheme scheme{4, {true, true}, 5, 1.0 / 4, 1.0 / 12, 5, 0.9 * 0.8};
  EXPECT_NEAR(line_amplification(paper_grids(0.25 + 1.75 * 28 / 100, 4), scheme), 1, 1e-6);
}

TEST(OversetLine, NeedsAsMuchUpwindingAsInThePaper) {
  EXPECT_NEAR(unstable_grids({2, {false, false}}, 0), 60, 3);
  EXPECT_EQ(unstable_grids({2, {false, false}}, 0.3), 0);
  EXPECT_EQ(unstable_grids({4, {false, false}}, 0.5), 0);
  EXPECT_EQ(unstable_grids({2, {true, true}, 4, 1.0 / 4, 1.0 / 12, 4}, 0.1), 0);
  EXPECT_EQ(unstable_grids({2, {false, true}}, 0.8), 0);
  EXPECT_NEAR(unstable_grids({4, {false, true}}, 1), 4, 2);
}

/// The paper has none in any of these three rows. docs/stability.md gives the causes.
TEST(OversetLine, LeavesSomeGridsUnstableWhereThePaperHasNone) {
  const LineScheme implicit{4, {true, true}, 5, 1.0 / 4, 1.0 / 12, 5};
  EXPECT_NEAR(unstable_grids(implicit, 0.1), 6, 2);
  LineScheme twice{2, {false, true}};
  twice.corrections = 2;
  twice.safety = 1.9;
  EXPECT_EQ(unstable_grids(twice, 0.3), 0);
  EXPECT_NEAR(unstable_grids(twice, 0.6), 29, 3);
  twice.order = 4;
  EXPECT_NEAR(unstable_grids(twice, 0.6), 5, 2);
}

}  // namespace
}  // namespace overwave
