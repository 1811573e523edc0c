#pragma once

#include "discrete/discrete_grid.hpp"
#include "parallel/partition.hpp"

namespace overwave {

/// Where a curved patch keeps its coefficients, in a table with a column for each node.
///
/// Along an axis where they repeat, as round a ring, it keeps one plane, or for each row as many
/// equal columns as fill a SIMD register. A step then finds them in cache, and they take no memory
/// to speak of.
class CoefficientColumns {
 public:
  CoefficientColumns() = default;
  /// Takes the columns from `first` on, which is a multiple of 8.
  CoefficientColumns(const DiscreteGrid& grid, const StoredPatch& patch, int first);

  /// The next free column, again a multiple of 8.
  int end() const { return first_ - first_ % line + static_cast<int>(box_.size()) + line; }

  /// The entries to fill: each stands for a node, and has a column.
  IndexSet entries(const DiscreteGrid& grid, const StoredPatch& patch) const;
  Index3 node(const DiscreteGrid& grid, Index3 entry) const;
  int column(const Index3& entry) const { return first_ + static_cast<int>(box_.offset(entry)); }

  /// The column of the first node of a run, and the mask that `Block` describes.
  int first_column(Index3 node) const;
  int mask() const { return repeats_[0] ? 0 : -1; }

  /// From a node's column to that of the next along axes 1 and 2.
  std::array<int, 2> strides() const {
    return {box_.extent(0), repeats_[2] ? 0 : box_.extent(0) * box_.extent(1)};
  }

 private:
  static constexpr int line = row_alignment, widest_register = 16;

  IndexBox box_{};
  std::array<bool, 3> repeats_{};
  int first_ = 0;
};

}  // namespace overwave
