#include "discrete/band.hpp"

#include <algorithm>
#include <cstdint>
#include <stdexcept>

namespace overwave {
namespace {

/// The windows of a patch are searched one by one, so there are at most 2 to this power.
constexpr int most_cuts = 8;

/// A cut shortens the rows that kernels sweep, so it must save more than this many slots.
constexpr std::int64_t least_saving = 16384;

/// With its halo. Its rows lie in cache lines as those of the patch do.
IndexBox stored_box(const IndexBox& nodes, const StoredPatch& patch, const OversetGrid& overset) {
  IndexBox box =
      intersection(nodes.grown(overset.dimension, halo_width(overset.order)), patch.stored);
  box.lo[0] -= (box.lo[0] - patch.stored.lo[0]) % row_alignment;
  box.hi[0] += (patch.stored.hi[0] - box.hi[0]) % row_alignment;
  return box;
}

/// Halves the set along its longest axis for as long as that saves memory. Returns the slots taken.
std::int64_t cover(const IndexSet& set, const StoredPatch& patch, const OversetGrid& overset,
                   int cuts, std::vector<StoredPatch>& windows) {
  if (set.empty()) return 0;
  const IndexBox bounds = set.bounds();
  const StoredPatch whole{patch.patch, patch.grid, bounds, stored_box(bounds, patch, overset), 0};
  const std::int64_t size = whole.stored.size();
  if (cuts < most_cuts && size > 2 * set.size() + least_saving) {
    int axis = 2;
    for (const int other : {1, 0}) axis = bounds.extent(other) > bounds.extent(axis) ? other : axis;
    IndexBox low = bounds, high = bounds;
    low.hi[axis] = high.lo[axis] = bounds.lo[axis] + (bounds.extent(axis) + 1) / 2;
    const std::size_t before = windows.size();
    std::int64_t parts = cover(set.clipped(low), patch, overset, cuts + 1, windows);
    parts += cover(set.clipped(high), patch, overset, cuts + 1, windows);
    if (parts + std::max(least_saving, size / 4) < size) return parts;
    windows.resize(before);
  }
  windows.push_back(whole);
  return size;
}

}  // namespace

Band::Band(const Subdomain& local)
    : layout_(local.layout), size_(layout_.size()), curved_size_(layout_.curved_size()) {
  for (StoredPatch patch : layout_.patches()) {
    by_start_.push_back(windows_.size());
    patch.nodes = patch.stored;
    windows_.push_back({patch});
  }
  std::sort(by_start_.begin(), by_start_.end(), [&](std::size_t a, std::size_t b) {
    return windows_[a][0].start < windows_[b][0].start;
  });
}

Band::Band(const Subdomain& local, const Region& region) : Band(local) {
  size_ = field_margin;
  curved_size_ = 0;
  for (const std::size_t n : by_start_) {
    const StoredPatch& patch = layout_.patches()[n];
    const bool box = local.grid(patch).is_box();
    if (box || region.sets[n].empty()) windows_[n].clear();
    if (box) cover(region.sets[n], patch, local.discrete.overset, 0, windows_[n]);
    for (StoredPatch& window : windows_[n]) {
      window.start = size_ + (patch.start % row_alignment + row_alignment - size_ % row_alignment) %
                                 row_alignment;
      size_ = window.start + static_cast<int>(window.stored.size());
    }
    if (!box) curved_size_ = size_ + field_margin;
  }
  size_ += field_margin;
}

const StoredPatch& Band::window(std::size_t patch, const Index3& node) const {
  for (const StoredPatch& window : windows_[patch]) {
    if (window.nodes.contains(node)) return window;
  }
  throw std::logic_error("a node is missing from a band");
}

std::pair<std::size_t, Index3> Band::node_at(int level_slot) const {
  const std::vector<StoredPatch>& patches = layout_.patches();
  const auto after = std::partition_point(by_start_.begin(), by_start_.end(), [&](std::size_t n) {
    return patches[n].start <= level_slot;
  });
  return {after[-1], patches[after[-1]].node(level_slot)};
}

int Band::slot(int level_slot) const {
  const auto [patch, node] = node_at(level_slot);
  return window(patch, node).slot(node);
}

std::vector<int> Band::slots(std::vector<int> level_slots) const {
  for (int& level_slot : level_slots) level_slot = slot(level_slot);
  return level_slots;
}

}  // namespace overwave
