#include "parallel/partition.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "overset/reach.hpp"

namespace overwave {
namespace {

/// Slots are 32-bit, and constraints add some of their own after the patches.
constexpr std::int64_t most_slots = 1'800'000'000;

}  // namespace

Layout::Layout(const OversetGrid& overset, const Partition& partition, int rank)
    : extras_(own_extras(overset, partition, rank)), local_(partition.patches.size(), -1) {
  const auto halo = [&](int grid) { return halo_width(overset.order_on(grid)); };
  constexpr int line = row_alignment;
  for (int number = 0; number < static_cast<int>(local_.size()); ++number) {
    const Patch& patch = partition.patches[number];
    if (patch.rank != rank) continue;
    IndexBox stored = patch.nodes.grown(overset.dimension, halo(patch.grid));
    stored.hi[0] += (line - stored.extent(0) % line) % line;
    // Rows a whole number of pages apart would fall into the same cache sets.
    if (stored.extent(0) % 512 == 0) stored.hi[0] += line;
    local_[number] = static_cast<int>(patches_.size());
    patches_.push_back({number, patch.grid, patch.nodes, stored, 0});
  }
  std::int64_t size = field_margin;
  for (const bool boxes : {false, true}) {
    for (StoredPatch& patch : patches_) {
      if (overset.grids[patch.grid].is_box() != boxes) continue;
      size += (2 * line - halo(patch.grid) - size % line) % line;
      if (size + patch.stored.size() > most_slots) {
        throw InputError(overset.grids[patch.grid].origin,
                         fmt::format("one rank would hold more than {} points", most_slots),
                         "Run on more ranks, or raise domain.spacing.");
      }
      patch.start = static_cast<int>(size);
      size += patch.stored.size();
    }
    (boxes ? size_ : curved_size_) = static_cast<int>(size) + field_margin;
  }
  const IndexBox row{{}, {static_cast<int>(extras_.size()), 1, 1}};
  extra_row_ = {-1, -1, row, row, size_};
  size_ += extras_.empty() ? 0 : row.extent(0) + field_margin;
}

int Layout::slot_of(const ExtraNumber& extra) const {
  return extra_row_.start +
         static_cast<int>(std::lower_bound(extras_.begin(), extras_.end(), extra) -
                          extras_.begin());
}

std::vector<ExtraNumber> own_extras(const OversetGrid& overset, const Partition& partition,
                                    int rank) {
  std::vector<ExtraNumber> own;
  for (int grid = 0; grid < static_cast<int>(overset.masks.size()); ++grid) {
    const std::vector<Index3>& nodes = overset.masks[grid].extras;
    for (int n = 0; n < static_cast<int>(nodes.size()); ++n) {
      if (partition.patches[partition.owner(grid, nodes[n])].rank == rank)
        own.emplace_back(grid, n);
    }
  }
  return own;
}

}  // namespace overwave
