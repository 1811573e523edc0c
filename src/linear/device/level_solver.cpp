#include "linear/device/level_solver.hpp"

#include <algorithm>

#include "linear/lu_factors.hpp"

namespace overwave {
namespace {

/// The rows of a triangle, grouped so that each needs only those of earlier groups.
std::vector<std::vector<int>> levels_of(const SparseRows& triangle, bool upper) {
  const int size = triangle.rows();
  std::vector<std::size_t> depths(size);
  std::vector<std::vector<int>> levels;
  for (int done = 0; done < size; ++done) {
    const int row = upper ? size - 1 - done : done;
    for (auto n = triangle.starts[row]; n < triangle.starts[row + 1]; ++n) {
      depths[row] = std::max(depths[row], depths[triangle.columns[n]] + 1);
    }
    if (depths[row] == levels.size()) levels.emplace_back();
    levels[depths[row]].push_back(row);
  }
  return levels;
}

}  // namespace

LevelSolver::LevelSolver(const std::vector<SystemFamily>& blocks) {
  TargetedRows rows;
  std::vector<double> scales;
  std::vector<int> level_starts{0};
  std::vector<SweptBlock> swept;
  const auto add_sweep = [&](const LuFactors& factors, int offset, bool upper) {
    const SparseRows& triangle = upper ? factors.upper : factors.lower;
    for (const std::vector<int>& level : levels_of(triangle, upper)) {
      for (const int row : level) {
        for (auto n = triangle.starts[row]; n < triangle.starts[row + 1]; ++n) {
          rows.add(offset + triangle.columns[n], triangle.weights[n]);
        }
        rows.end_row(offset + row);
        scales.push_back(upper ? factors.inverse_diagonal[row] : 1);
      }
      level_starts.push_back(rows.rows());
    }
    return static_cast<int>(level_starts.size()) - 1;
  };
  for (const SystemFamily& block : blocks) {
    const LuFactors factors = factor_incompletely(block.matrix);
    for (const int offset : block.offsets) {
      const int first = static_cast<int>(level_starts.size()) - 1;
      const int turn = add_sweep(factors, offset, false);
      swept.push_back({first, turn, add_sweep(factors, offset, true)});
    }
  }
  rows_ = DeviceRows("overwave::swept_rows", rows);
  targets_ = upload("overwave::swept_targets", rows.targets);
  scales_ = upload("overwave::swept_scales", scales);
  level_starts_ = upload("overwave::swept_levels", level_starts);
  blocks_ = upload("overwave::swept_blocks", swept);
}

}  // namespace overwave
