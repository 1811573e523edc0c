#include "discrete/device/media/edge_advance.hpp"

#include <algorithm>
#include <set>

#include "overset/reach.hpp"

namespace overwave {

EdgeAdvance::EdgeAdvance(const DeviceGrid& grid, const Region& points, const Band& storage,
                         const Band& lossy, int order, bool single)
    : grid_(grid) {
  if (points.size() == 0) return;
  std::size_t room = 0;
  for (const int own : std::set{order, accuracy_of(order).curved}) {
    const Region some =
        grid.select(points, [&](int n) { return order_on(grid.discrete.grids[n], order) == own; });
    if (some.size() == 0) continue;
    OfOrder& part =
        parts_.emplace_back(OfOrder{own, grid.edge_nodes(some, storage, lossy), {}, {}});
    bool cached = false;
    dispatch(grid.discrete.overset.dimension, own, {},
             [&](auto d, auto p, auto /*real*/) { cached = caches_rows<d(), p()>; });
    if (cached) {
      part.cache = cache_for(grid, some, own);
      room =
          std::max(room, static_cast<std::size_t>(part.cache.size(own)) * grid.space.concurrency());
    } else if (accuracy_of(own).time == 4) {
      part.around = grid.edge_nodes(grid.reach(some, star_reach, accuracy_of(own).inner / 2),
                                    storage, storage);
      room = std::max<std::size_t>(room, storage.size());
    }
  }
  if (room > 0) inner_ = grid.workspace(room, single);
}

void EdgeAdvance::advance(const AnyField& current, const AnyField& previous, double own_share,
                          const PeakArrays& peaks, const Loss& loss) const {
  for (const OfOrder& part : parts_) {
    dispatch(grid_.discrete.overset.dimension, part.order, current,
             [&](auto dimension, auto order, auto real) {
               using Real = decltype(real);
               constexpr int d = dimension(), p = order();
               const StepFields<Real> u{
                   current.as(real), previous.as(real), {}, static_cast<Real>(own_share), peaks};
               const EdgeArrays<Real> arrays = grid_.tables.edges(real);
               const auto& own_loss = std::get<LossArrays<Real>>(loss);
               if constexpr (caches_rows<d, p>) {
                 advance_by_cached_rows<d, p>(grid_.space, part.nodes,
                                              EdgeInner<d, p, Real>{arrays, u.current, {}},
                                              EdgeUpdate<d, p, Real>{arrays, nullptr, u, own_loss},
                                              part.cache, inner_.as(real));
               } else {
                 advance_edges<d, p>(grid_.space, part.nodes, part.around, arrays, inner_.as(real),
                                     u, own_loss);
               }
             });
  }
}

}  // namespace overwave
