#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>

#include "case/read_case.hpp"
#include "geometry/build_grids.hpp"
#include "operators/node_roles.hpp"
#include "operators/wall_closure.hpp"
#include "overset/reach.hpp"
#include "tests/operators/skewed_ring.hpp"

namespace overwave {
namespace {

std::vector<ComponentGrid> grids_of(const std::string& keys) {
  return build_grids(parse_case("time.end = 1\ngrid = [{name = 'only', " + keys + "}]")).grids;
}

double wave(const Vec3& x) { return std::cos(2 * x[0] - 3 * x[1] + 0.4); }

TEST(Differences, LaplacianOnASkewedRingHasItsOrder) {
  for (const int order : {2, 4}) {
    std::vector<double> errors;
    for (const int n : {10, 20}) {
      ComponentGrid ring = grids_of(
          fmt::format("type = 'annulus', radius = [0.5, 1], cells = [{}, {}], boundary = 'neumann'",
                      12 * n, n))[0];
      SkewedRing::replace(ring);
      Differences differences(ring);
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

TEST(Differences, LagrangeWeightsReproducePolynomials) {
  for (const int width : {2, 3, 5}) {
    const auto weights = lagrange_weights(width, 0.7);
    for (int power = 0; power < width; ++power) {
      double sum = 0;
      for (int node = 0; node < width; ++node) sum += weights[node] * std::pow(node, power);
      EXPECT_NEAR(sum, std::pow(0.7, power), 1e-13);
    }
  }
}

/// The shortcut for flat walls must be what the compatibility conditions give, in corners too.
TEST(WallClosure, ConditionsOnFlatWallsGiveTheReflection) {
  std::mt19937 random(3);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (const int order : {2, 4}) {
    const OversetGrid overset = assemble_overset(
        grids_of("type = 'box', min = [0, 0], max = [1, 2], cells = [9, 11], rotate = 20, "
                 "boundary = {xmin = 'neumann', ymin = 'neumann', others = 'dirichlet'}"),
        order);
    const ComponentGrid& grid = overset.grids[0];
    const GridMask& mask = overset.masks[0];
    std::vector<double> field(grid.nodes.size());
    for (double& value : field) value = uniform(random);
    const auto value_of = [&](const LinearForm& form) {
      double sum = 0;
      for (const Term& term : form) sum += term.weight * field[grid.nodes.offset(term.source.node)];
      return sum;
    };
    WallClosure shortcut(grid, mask, order, 1, true);
    WallClosure composed(grid, mask, order, 1, false);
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
