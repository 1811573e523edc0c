#include "discrete/device/spatial_operator.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "discrete/self_adjoint/rows.hpp"
#include "overset/reach.hpp"

namespace overwave {
namespace {

/// Few enough points that a message which has come waits about 0.1 ms. A GPU runs behind the host,
/// so there the host is free for messages however large the piece.
std::int64_t piece_size(const Space& space, bool in_pieces) {
  return runs_on_host && in_pieces ? std::int64_t{65536} * space.concurrency()
                                   : std::numeric_limits<std::int64_t>::max();
}

}  // namespace

SpatialOperator::SpatialOperator(const DeviceGrid& grid, const Region& points, const Band& storage,
                                 int order, bool single, const Keeping& keeping)
    : grid_(grid),
      order_(order),
      medium_(grid, medium_points(grid, points - grid.with_edges(points), order), storage, order,
              single),
      edges_(grid, grid.with_edges(points), storage, storage, order, single),
      self_adjoint_(grid, grid.self_adjoint(points), storage, storage),
      plain_(grid.nodes_by_kind(
          points - medium_points(grid, points, order) - grid.self_adjoint(points) - keeping.points,
          storage, storage)),
      keeping_(grid.nodes_by_kind(keeping.points, storage, keeping.band)) {
  if (accuracy_of(order).time < 4) return;
  const Discretisation& discrete = grid.discrete;
  const Region curved = grid.select(points - grid.self_adjoint(points) - grid.with_edges(points),
                                    [&](int n) { return !discrete.grids[n].is_box(); });
  if (curved.size() == 0) return;
  const Region squared = grid.select(curved, [&](int n) { return !discrete.takes_two_passes(n); });
  around_ = grid.nodes_by_kind(reach(grid, squared, 2), storage, storage);
  inner_ = zero_field("overwave::inner_laplacian", storage.curved_size(), single);
}

Region SpatialOperator::reach(const Subdomain& local, const Region& points, int order) {
  const auto stencil = [](const ComponentGrid& grid, const IndexSet& set, int radius) {
    return grid.self_adjoint() && 2 * radius == grid.self_adjoint_order
               ? self_adjoint_reach(grid, set)
               : laplacian_reach(grid, set, radius);
  };
  return local.reach(
      points, stencil, [](int own) { return own / 2; }, order);
}

void SpatialOperator::update(const AnyField& current, const AnyField& previous,
                             const AnyField& change, double own_share,
                             const PeakArrays& peaks) const {
  medium_.advance(current, previous, own_share, peaks);
  edges_.advance(current, previous, own_share, peaks);
  self_adjoint_.apply({1, own_share, 1}, current, previous);
  dispatch(grid_.discrete.overset.dimension, order_, current,
           [&](auto dimension, auto order, auto real) {
             using Real = decltype(real);
             constexpr int d = dimension();
             constexpr int p = curved_order<order()>;  // boxes of a higher one are in `medium_`
             const Coefficients<Real> table = grid_.tables.curved(real);
             const StepFields<Real> u{current.as(real), previous.as(real), change.as(real),
                                      static_cast<Real>(own_share), peaks};
             apply_laplacian<d>(grid_.space, around_.lists(), table, u.current, inner_.as(real));
             const Updates<d, p, NativeShape, Real> updates{plain_.lists(), keeping_.lists(), table,
                                                            inner_.as(real), u};
             updates.run(grid_.space);
           });
}

BulkAdvance::BulkAdvance(const DeviceGrid& grid, const Region& points, bool in_pieces) {
  const std::int64_t most = piece_size(grid.space, in_pieces);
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
        bounds.extent(1), std::max<std::int64_t>(fewest_rows, most / bounds.face(1, 0).size())));
    for (IndexBox strip = bounds; strip.lo[1] < bounds.hi[1]; strip.lo[1] += rows) {
      strip.hi[1] = strip.lo[1] + rows;
      piece.sets[patch] = piece.sets[patch] | set.clipped(strip);
      size += intersection(strip, bounds).size();
      if (size >= most / 2) end_piece();
    }
  }
  if (size > 0) end_piece();
  next_ = pieces_.size();
}

void BulkAdvance::begin(const TimeLevels& levels, const PeakArrays& peaks) {
  levels_ = &levels;
  peaks_ = peaks;
  next_ = 0;
}

bool BulkAdvance::advance_piece() {
  if (next_ == pieces_.size()) return false;
  pieces_[next_++].advance(levels_->current, levels_->previous, {}, peaks_);
  return true;
}

void BulkAdvance::finish() {
  while (advance_piece()) continue;
}

}  // namespace overwave
