// A direct solve as a few stages of matrix products, each wide enough for a GPU.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "core/sparse_rows.hpp"

namespace overwave {

/// A few rows of a matrix that share their columns, applied to `width` systems whose entries are
/// interleaved in the workspace. That has a half for right sides and a half for solutions. Column c
/// stands for right side c, and column -1 - c for solution c.
struct ProductTile {
  static constexpr int most_rows = 8;
  static constexpr std::int64_t consecutive = -1;

  std::int64_t weights;  ///< where they start in the stage's list, row by row
  std::int64_t sources;  ///< the same for its columns, unless they are `consecutive`
  int first_column;      ///< if they are
  int columns, first_row, rows;
  int base;  ///< where its systems start in each half of the workspace
  int width;
};

/// How many of the remaining copies of a system share the next tile. A few are solved one by one,
/// since side by side they would leave most lanes idle.
inline int batch_width(int copies) { return copies < 8 ? 1 : std::min(copies, 64); }

/// Tiles that do not depend on one another.
struct ProductStage {
  bool solves = false;  ///< whether they set solutions, or else add to right sides
  std::vector<ProductTile> tiles;
  std::vector<int> sources;
  std::vector<double> weights;
};

struct StagedPlan {
  /// For each entry in a half of the workspace: its unknown, and the scale of its right side.
  std::vector<int> unknowns;
  std::vector<double> scales;
  std::vector<ProductStage> stages;
};

enum class Inversion {
  automatic,  ///< see `inverts_whole`
  whole,      ///< one stage: each block's dense inverse
  dissected,  ///< one stage up and one down for each level of a nested dissection
};

/// Throws RunError if a matrix is singular.
StagedPlan plan_stages(const std::vector<SystemFamily>& families, Inversion inversion);

}  // namespace overwave
