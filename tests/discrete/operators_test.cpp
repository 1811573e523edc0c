#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>

#include "case/read_case.hpp"
#include "discrete/node_roles.hpp"
#include "discrete/walls/ghost_rows.hpp"
#include "geometry/build_grids.hpp"
#include "overset/reach.hpp"
#include "tests/discrete/skewed_ring.hpp"

namespace overwave {
namespace {

CaseSpec one_grid(const std::string& keys) {
  return parse_case("time.end = 1\ngrid = [{name = 'only', " + keys + "}]");
}

double wave(const Vec3& x) { return std::cos(2 * x[0] - 3 * x[1] + 0.4); }

TEST(OperatorRows, LaplacianOnASkewedRingHasItsOrder) {
  for (const int order : {2, 4}) {
    std::vector<double> errors;
    for (const int n : {10, 20}) {
      const CaseSpec spec = one_grid(
          fmt::format("type = 'annulus', radius = [0.5, 1], cells = [{}, {}], boundary = 'neumann'",
                      12 * n, n));
      DiscreteGrid ring(build_grids(spec.domain, order).grids[0], spec);
      SkewedRing::replace(ring);
      OperatorRows differences(ring);
      double largest = 0;
      for_each_node(ring.nodes, [&](const Index3& node) {
        double residual = 13 * wave(ring.position(node));
        for (const Weight& weight : differences.laplacian(node, order)) {
          residual += weight.value * wave(ring.position(weight.node));
        }
        largest = std::max(largest, std::abs(residual));
      });
      errors.push_back(largest);
    }
    EXPECT_LT(errors[1], order == 2 ? 0.2 : 1.5e-3);
    EXPECT_NEAR(std::log2(errors[0] / errors[1]), order, 0.1);
  }
}

TEST(OperatorRows, LagrangeWeightsReproducePolynomials) {
  for (const int width : {2, 3, 5}) {
    for (int power = 0; power < width; ++power) {
      double sum = 0;
      for (int node = 0; node < width; ++node)
        sum += lagrange_weight(width, node, 0.7) * std::pow(node, power);
      EXPECT_NEAR(sum, std::pow(0.7, power), 1e-13);
    }
  }
}

TEST(Weights, AreThoseOfTheTextbooks) {
  const std::array second{-205. / 72, 8. / 5, -1. / 5, 8. / 315, -1. / 560};
  const std::array first{0., 4. / 5, -1. / 5, 4. / 105, -1. / 280};
  const std::array tenth{252., -210., 120., -45., 10.};
  for (int m = 0; m <= 4; ++m) {
    EXPECT_NEAR(centred_weight(8, 2, -m), second[m], 1e-15);
    EXPECT_NEAR(centred_weight(8, 1, -m), -first[m], 1e-15);
    EXPECT_EQ(even_difference_weight(5, m), tenth[m]);
  }
  EXPECT_EQ(explicit_limit(accuracy_of(2)), 1);
  EXPECT_EQ(explicit_limit(accuracy_of(4)), 1);
  EXPECT_NEAR(explicit_limit({4, 2, 2, 3, 4}), std::sqrt(0.75), 1e-12);
}

/// The shortcut for flat walls must be what the compatibility conditions give, in corners too.
TEST(GhostRows, ConditionsOnFlatWallsGiveTheReflection) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (const int order : {2, 4}) {
    const CaseSpec spec = one_grid(
        "type = 'box', min = [0, 0], max = [1, 2], cells = [9, 11], rotate = 20, "
        "boundary = {xmin = 'neumann', ymin = 'neumann', others = 'dirichlet'}");
    const OversetGrid overset = assemble_overset(build_grids(spec.domain, order).grids, order);
    const DiscreteGrid grid(overset.grids[0], spec);
    const GridMask& mask = overset.masks[0];
    std::vector<double> field(grid.nodes.size());
    for (double& value : field) value = uniform(random);
    const auto value_of = [&](const LinearForm& form) {
      double sum = 0;
      for (const Term& term : form) sum += term.weight * field[grid.nodes.offset(term.source.node)];
      return sum;
    };
    GhostRows shortcut(grid, mask, order, 1, true);
    GhostRows composed(grid, mask, order, 1, false);
    int ghosts = 0;
    for_each_node(step_reach(grid, advanced_nodes(grid, mask), order), [&](const Index3& node) {
      if (role_of(grid, mask, node) != Role::ghost) return;
      ++ghosts;
      EXPECT_NEAR(value_of(composed.ghost(node)), value_of(shortcut.ghost(node)), 1e-11)
          << "order " << order << " at " << node[0] << ", " << node[1];
    });
    EXPECT_GT(ghosts, 50);
  }
}

}  // namespace
}  // namespace overwave
