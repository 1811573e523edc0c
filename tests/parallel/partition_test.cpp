#include "parallel/partition.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <set>

namespace overwave {
namespace {

/// Indices are positions.
class Lattice : public Mapping {
 public:
  explicit Lattice(bool box) : box_(box) {}
  Vec3 position(const Vec3& index) const override { return index; }
  Frame tangents(const Vec3& /*index*/) const override {
    return {Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}};
  }
  std::optional<Vec3> locate(const Vec3& x) const override { return x; }
  bool uniform() const override { return box_; }

 private:
  bool box_;
};

struct Scene {
  OversetGrid overset;
  std::vector<PointCost> costs;
  std::vector<std::vector<int>> kept_together;

  /// `hole` is cut out of the grid, and lined with interpolation points.
  int add(const IndexBox& nodes, bool box, double cost, const IndexBox& hole = {{}, {}}) {
    ComponentGrid& grid = overset.grids.emplace_back();
    grid.dimension = overset.dimension;
    grid.mapping = std::make_shared<Lattice>(box);
    grid.nodes = nodes;
    const IndexSet lined(hole.empty() ? hole : intersection(hole.grown(grid.dimension, 1), nodes));
    overset.masks.push_back({IndexSet(nodes) - lined, lined - IndexSet(hole), {}, {}});
    costs.push_back({cost, 5});
    return static_cast<int>(costs.size()) - 1;
  }

  Partition split(int ranks) const { return partition_grids(overset, costs, kept_together, ranks); }

  std::vector<double> loads(int ranks) const {
    std::vector<double> load(ranks);
    for (const Patch& patch : split(ranks).patches) {
      load.at(patch.rank) += patch_cost(overset, costs, patch);
    }
    return load;
  }

  /// The largest load over the mean.
  double imbalance(int ranks) const {
    const std::vector<double> load = loads(ranks);
    return *std::max_element(load.begin(), load.end()) * ranks /
           std::accumulate(load.begin(), load.end(), 0.0);
  }
};

IndexBox square(int x, int y, int side) { return {{x, y, 0}, {x + side, y + side, 1}}; }

int pick(std::mt19937& random, int low, int high) {
  return low + static_cast<int>(random() % (high - low + 1));
}

IndexBox random_box(std::mt19937& random, int dimension, int longest) {
  IndexBox box;
  for (int axis = 0; axis < dimension; ++axis) {
    box.lo[axis] = pick(random, -5, 5);
    box.hi[axis] = box.lo[axis] + pick(random, 1, longest);
  }
  return box;
}

TEST(Partition, TilesEveryGridAndKnowsEachOwner) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    SCOPED_TRACE(trial);
    Scene scene;
    const int dimension = scene.overset.dimension = pick(random, 1, 3);
    for (int left = pick(random, 1, 6); left > 0; --left) {
      const IndexBox nodes = random_box(random, dimension, 12);
      const IndexBox hole = random_box(random, dimension, 20);
      const int grid = scene.add(nodes, pick(random, 0, 1) == 1, pick(random, 1, 50), hole);
      if (pick(random, 0, 2) > 0) continue;
      if (scene.kept_together.empty() || pick(random, 0, 1) == 0)
        scene.kept_together.emplace_back();
      scene.kept_together.back().push_back(grid);
    }
    const int ranks = pick(random, 1, 40);
    const Partition partition = scene.split(ranks);
    for (int grid = 0; grid < static_cast<int>(scene.costs.size()); ++grid) {
      const IndexBox& nodes = scene.overset.grids[grid].nodes;
      std::int64_t count = 0;
      for (const int number : partition.of_grid[grid]) {
        const Patch& patch = partition.patches[number];
        ASSERT_TRUE(patch.grid == grid && patch.rank >= 0 && patch.rank < ranks);
        ASSERT_FALSE(patch.nodes.empty());
        count += patch.nodes.size();
        for_each_node(patch.nodes, [&](const Index3& node) {
          ASSERT_TRUE(nodes.contains(node) && partition.owner(grid, node) == number);
        });
      }
      ASSERT_EQ(count, nodes.size());
    }
    for (const std::vector<int>& group : scene.kept_together) {
      std::set<int> holders;
      for (const int grid : group) {
        ASSERT_EQ(partition.of_grid[grid].size(), 1);
        holders.insert(partition.patches[partition.of_grid[grid][0]].rank);
      }
      ASSERT_EQ(holders.size(), 1);
    }
  }
}

TEST(Partition, BalancesCostsRatherThanPoints) {
  std::mt19937 random(2);
  for (int trial = 0; trial < 100; ++trial) {
    Scene scene;
    scene.add(square(0, 0, pick(random, 800, 1500)), true, 1,
              square(pick(random, 0, 500), pick(random, 0, 500), pick(random, 1, 300)));
    scene.add(square(0, 0, pick(random, 100, 400)), false, pick(random, 2, 20));
    for (int left = pick(random, 0, 30); left > 0; --left) {
      const IndexBox body = square(pick(random, 0, 800), pick(random, 0, 800), 10);
      scene.kept_together.push_back({scene.add(body, false, 40)});
    }
    const int ranks = pick(random, 2, 16);
    EXPECT_LT(scene.imbalance(ranks), 1.04) << "trial " << trial << " on " << ranks << " ranks";
  }
}

TEST(Partition, GivesAThousandRanksOneCompactPatchEach) {
  Scene scene;
  scene.overset.dimension = 3;
  scene.add({{0, 0, 0}, {600, 600, 600}}, true, 1);
  const Partition partition = scene.split(1000);
  ASSERT_EQ(partition.patches.size(), 1000);
  for (const Patch& patch : partition.patches) {
    // A cube would need 1.21.
    EXPECT_LT(patch.nodes.grown(3, 2).size(), 1.36 * patch.nodes.size());
  }
  EXPECT_LT(scene.imbalance(1000), 1.1);
}

TEST(Partition, KeepsSmallGridsWholeAndWithTheirDonors) {
  Scene scene;
  scene.add(square(0, 0, 1000), true, 1);
  for (int n = 0; n < 64; ++n) scene.add(square(55 + n % 8 * 125, 55 + n / 8 * 125, 15), false, 30);
  for (const int ranks : {2, 4, 8}) {
    const Partition partition = scene.split(ranks);
    for (int grid = 1; grid <= 64; ++grid) {
      ASSERT_EQ(partition.of_grid[grid].size(), 1);
      const Patch& patch = partition.patches[partition.of_grid[grid][0]];
      EXPECT_EQ(patch.rank, partition.patches[partition.owner(0, patch.nodes.lo)].rank);
    }
  }
}

TEST(Partition, GivesNoMoreToARankThatABlockFills) {
  Scene scene;
  scene.add(square(0, 0, 100), true, 1);
  scene.kept_together = {{scene.add(square(40, 40, 20), false, 100)}};
  std::vector<double> loads = scene.loads(3);
  std::sort(loads.begin(), loads.end());
  EXPECT_EQ(loads, (std::vector<double>{5000, 5000, 40000}));
}

}  // namespace
}  // namespace overwave
