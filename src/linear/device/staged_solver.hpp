#pragma once

#include <vector>

#include "linear/device/tile_products.hpp"
#include "linear/staged_cost.hpp"

namespace overwave {

/// The direct solver of a GPU. One launch gathers the right sides of all systems, and one more
/// applies each stage of a `StagedPlan` to them.
class StagedSolver {
 public:
  StagedSolver() = default;
  StagedSolver(const Space& space, const std::vector<SystemFamily>& families,
               Inversion inversion = Inversion::automatic);

  /// `sides.load(n)` gives the right side of unknown n, and `sides.store(n, x)` takes its value.
  template <class Sides>
  void solve(const Space& space, const Sides& sides) const {
    gather_sides(space, unknowns_, scales_, sides, right_sides_);
    for (const Stage& stage : stages_) {
      multiply_tiles(space, {stage.solves, stage.tiles, stage.sources, stage.weights},
                     {unknowns_, right_sides_, solutions_}, sides);
    }
  }

  /// The launches of a solve, each of which waits for the one before. None has a chain within it.
  int stages() const { return cost_.stages; }

  /// Counted, where `estimate_staged_solve` predicts.
  const StagedCost& cost() const { return cost_; }

 private:
  struct Stage {
    bool solves;
    Array<ProductTile> tiles;
    Array<int> sources;
    Array<double> weights;
  };

  std::vector<Stage> stages_;
  Array<int> unknowns_;
  Array<double> scales_, right_sides_, solutions_;
  StagedCost cost_;
};

}  // namespace overwave
