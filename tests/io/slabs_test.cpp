#include "io/slabs.hpp"

#include <gtest/gtest.h>

#include <random>

namespace overwave {
namespace {

int pick(std::mt19937& random, int low, int high) {
  return std::uniform_int_distribution(low, high)(random);
}

/// One grid with random periodic axes and roles, cut into patches along every axis.
Discretisation random_problem(std::mt19937& random) {
  ComponentGrid grid;
  grid.dimension = pick(random, 1, 3);
  for (int axis = 0; axis < grid.dimension; ++axis) {
    grid.periodic[axis] = pick(random, 0, 1) == 1;
    grid.nodes.lo[axis] = grid.periodic[axis] ? 0 : pick(random, -3, 0);
    grid.nodes.hi[axis] = pick(random, 2, 7);
  }
  std::array<std::vector<Index3>, 3> by_role;
  for_each_node(grid.nodes,
                [&](const Index3& node) { by_role[pick(random, 0, 2)].push_back(node); });

  Discretisation discrete;
  discrete.overset.grids = {grid};
  discrete.overset.masks = {{IndexSet(by_role[1]), IndexSet(by_role[2]), {}, {}}};
  std::vector<Patch>& patches = discrete.partition.patches;
  patches = {{0, grid.nodes, 0}};
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const int cut = pick(random, 1, grid.nodes.hi[axis]);
    for (std::size_t n = patches.size(); n-- > 0;) {
      patches.push_back(patches[n]);
      patches[n].nodes.hi[axis] = patches.back().nodes.lo[axis] = cut;
    }
  }
  return discrete;
}

TEST(Slabs, TileTheStoredNodesWithTheirPatchsValues) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const Discretisation discrete = random_problem(random);
    const ComponentGrid& grid = discrete.overset.grids[0];
    const GridMask& mask = discrete.overset.masks[0];
    const Seam seam = trial % 3 == 0 ? Seam::open : Seam::closed;
    const IndexBox stored = stored_nodes(grid, seam);
    const int most = pick(random, 1, 100);
    std::vector<int> visits(stored.size());
    for (int patch = 0; patch < static_cast<int>(discrete.partition.patches.size()); ++patch) {
      for (const Slab& slab : slabs_of(discrete, patch, seam, most)) {
        ASSERT_LE(slab.nodes.size(), most);
        const std::vector<std::uint8_t> roles = mask_values(discrete, slab);
        for_each_node(slab.nodes, [&](const Index3& node) {
          const Index3 source = grid.wrapped(node);
          ASSERT_TRUE(stored.contains(node));
          ASSERT_TRUE(discrete.partition.patches[patch].nodes.contains(source));
          ASSERT_EQ(roles[slab.nodes.offset(node)],
                    mask.discretisation.contains(source) + 2 * mask.fringe.contains(source));
          ++visits[stored.offset(node)];
        });
      }
    }
    ASSERT_EQ(visits, std::vector<int>(stored.size(), 1));
  }
}

}  // namespace
}  // namespace overwave
