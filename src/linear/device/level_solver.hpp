#pragma once

#include <vector>

#include "kernels/level_sweep.hpp"

namespace overwave {

/// Applies ILU(0) of each block on a GPU. The factors are too sparse to be worth inverting, so a
/// team sweeps a block, one level of independent rows at a time.
class LevelSolver {
 public:
  explicit LevelSolver(const std::vector<SystemFamily>& blocks);

  /// The result may be the right side.
  void solve(const Space& space, ConstField right_side, Field result) const {
    sweep_levels(space, {rows_.views(), targets_, scales_, level_starts_, blocks_}, right_side,
                 result);
  }

 private:
  DeviceRows rows_;
  Array<int> targets_, level_starts_;
  Array<double> scales_;
  Array<SweptBlock> blocks_;
};

}  // namespace overwave
