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
  Index3 strides() const { return {1, stored.extent(0), stored.extent(0) * stored.extent(1)}; }
};

/// All the patches of one rank, end to end.
class Layout {
 public:
  /// Throws InputError if the rank's share is too large to index.
  Layout(const OversetGrid& overset, const Partition& partition, int rank);

  const std::vector<StoredPatch>& patches() const { return patches_; }
  int size() const { return size_; }

  /// By its number in the partition. Null for a patch of another rank.
  const StoredPatch* find(int patch) const {
    return local_[patch] < 0 ? nullptr : &patches_[local_[patch]];
  }

 private:
  std::vector<StoredPatch> patches_;
  std::vector<int> local_;
  int size_ = 0;
};

}  // namespace overwave
