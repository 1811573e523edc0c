#pragma once

#include <cstdint>
#include <vector>

#include "discrete/discretisation.hpp"

namespace overwave {

/// Numbers the advanced points of the blocks that are not factored: by rank, then by patch, then
/// in storage order. Every rank can number any point.
class KrylovUnknowns {
 public:
  explicit KrylovUnknowns(const Discretisation& discrete);

  /// Empty for a patch of any other grid.
  const IndexSet& of_patch(int patch) const { return patches_[patch].nodes; }

  std::int64_t in_patch(int patch, const Index3& node) const;
  std::int64_t in_grid(int grid, const Index3& node) const {
    return in_patch(partition_.owner(grid, node), node);
  }

 private:
  struct Numbered {
    IndexSet nodes;
    std::vector<std::int64_t> firsts;  ///< by span
  };

  const Partition& partition_;
  std::vector<Numbered> patches_;
};

}  // namespace overwave
