#include "discrete/device/bulk_advance.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace overwave {
namespace {

/// Few enough points that a message which has come waits about 0.1 ms. A GPU runs behind the host,
/// so there the host is free for messages however large the piece.
std::int64_t piece_size(const Space& space) {
  return runs_on_host ? std::int64_t{65536} * space.concurrency()
                      : std::numeric_limits<std::int64_t>::max();
}

}  // namespace

BulkAdvance::BulkAdvance(const DeviceGrid& grid, const Region& points) {
  constexpr int fewest_rows = 8;  // in 3D a thinner strip would reload its neighbours too often
  Region piece = grid.nothing();
  std::int64_t size = 0;
  const auto end_piece = [&] {
    pieces_.emplace_back(grid, std::exchange(piece, grid.nothing()), grid.levels,
                         grid.discrete.overset.order, grid.single());
    size = 0;
  };
  for (std::size_t patch = 0; patch < points.sets.size(); ++patch) {
    const IndexSet& set = points.sets[patch];
    if (set.empty()) continue;
    const IndexBox bounds = set.bounds();
    const auto rows = static_cast<int>(std::min<std::int64_t>(
        bounds.extent(1),
        std::max<std::int64_t>(fewest_rows, piece_size(grid.space) / bounds.face(1, 0).size())));
    for (IndexBox strip = bounds; strip.lo[1] < bounds.hi[1]; strip.lo[1] += rows) {
      strip.hi[1] = strip.lo[1] + rows;
      piece.sets[patch] = piece.sets[patch] | set.clipped(strip);
      size += intersection(strip, bounds).size();
      if (size >= piece_size(grid.space) / 2) end_piece();
    }
  }
  if (size > 0) end_piece();
  next_ = pieces_.size();
}

void BulkAdvance::begin(const TimeLevels& levels) {
  levels_ = &levels;
  next_ = 0;
}

bool BulkAdvance::advance_piece() {
  if (next_ == pieces_.size()) return false;
  pieces_[next_++].advance(levels_->current, levels_->previous);
  return true;
}

void BulkAdvance::finish() {
  while (advance_piece()) continue;
}

}  // namespace overwave
