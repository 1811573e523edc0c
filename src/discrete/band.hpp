#pragma once

#include <utility>
#include <vector>

#include "discrete/subdomain.hpp"

namespace overwave {

/// Where an array keeps the nodes of a region, such as the band that upwinding damps.
///
/// Each patch has a few windows: boxes that together cover its part of the region, each stored with
/// a halo so that stencils can work in it. A node belongs to the one window whose `nodes` hold it,
/// and may have copies in the halos of others. A curved patch is a single window with its own
/// strides, and these come first in memory.
class Band {
 public:
  /// All nodes, in the slots that the time levels have for them.
  explicit Band(const Subdomain& local);

  Band(const Subdomain& local, const Region& region);

  /// Those of a patch, by its place in the layout.
  const std::vector<StoredPatch>& windows(std::size_t patch) const { return windows_[patch]; }

  int size() const { return size_; }
  int curved_size() const { return curved_size_; }  ///< of an array that has only those windows

  /// The window that a node of the region belongs to.
  const StoredPatch& window(std::size_t patch, const Index3& node) const;

  /// The patch and the node at a slot of the time levels.
  std::pair<std::size_t, Index3> node_at(int level_slot) const;

  /// The slot here of that node, which must be in the region.
  int slot(int level_slot) const;
  std::vector<int> slots(std::vector<int> level_slots) const;

 private:
  const Layout& layout_;
  std::vector<std::size_t> by_start_;  ///< the layout's patches in the order of memory
  std::vector<std::vector<StoredPatch>> windows_;
  int size_, curved_size_;
};

}  // namespace overwave
