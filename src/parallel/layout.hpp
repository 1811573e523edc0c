#pragma once

#include <vector>

#include "parallel/partition.hpp"

namespace overwave {

/// Where a patch of this rank lies in a field. A slot is a place in that flat array.
struct StoredPatch {
  int patch;  ///< in the partition
  int grid;
  IndexBox nodes;
  IndexBox stored;  ///< with the halo, and rows padded for alignment
  int start;

  int slot(const Index3& node) const { return start + static_cast<int>(stored.offset(node)); }
  Index3 node(int slot) const {
    const int row = (slot - start) / stored.extent(0);
    return shifted(stored.lo, {(slot - start) % stored.extent(0), row % stored.extent(1),
                               row / stored.extent(1)});
  }
  Index3 strides() const { return {1, stored.extent(0), stored.extent(0) * stored.extent(1)}; }
};

/// Rows are padded to a multiple of this many slots: a cache line of doubles.
inline constexpr int row_alignment = 8;

/// Spare slots at each end of a field, for the SIMD registers that overhang a stencil.
inline constexpr int field_margin = 2 * row_alignment;

/// All the patches of one rank, end to end. The curved ones come first in memory.
class Layout {
 public:
  /// Throws InputError if the rank's share is too large to index.
  Layout(const OversetGrid& overset, const Partition& partition, int rank);

  const std::vector<StoredPatch>& patches() const { return patches_; }
  int size() const { return size_; }
  int curved_size() const { return curved_size_; }  ///< of a field that has only those patches

  /// By its number in the partition. Null for a patch of another rank.
  const StoredPatch* find(int patch) const {
    return local_[patch] < 0 ? nullptr : &patches_[local_[patch]];
  }

 private:
  std::vector<StoredPatch> patches_;
  std::vector<int> local_;
  int size_ = 0, curved_size_ = 0;
};

}  // namespace overwave
