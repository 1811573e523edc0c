#include "discrete/device/spatial_operator.hpp"

#include <algorithm>

#include "geometry/absorbing_layer.hpp"
#include "overset/reach.hpp"

namespace overwave {
namespace {

/// How far a step reads L_q u.
int inner_radius(int order) { return accuracy_of(order).inner / 2; }

/// The nodes whose steps use no weight of a supergrid layer.
Region between_layers(const Subdomain& local, int order) {
  return local.region([&](const StoredPatch& patch) {
    return IndexSet(intersection(patch.nodes, bulk_nodes(local.grid(patch), inner_radius(order))));
  });
}

}  // namespace

RowCacheShape cache_for(const Subdomain& local, const Region& points, int order) {
  const int dimension = local.discrete.overset.dimension;
  int begin = 0, end = 0, rows = 1;
  for (std::size_t n = 0; n < points.sets.size(); ++n) {
    if (points.sets[n].empty()) continue;
    const StoredPatch& patch = local.layout.patches()[n];
    const bool first = begin == end;
    begin = first ? patch.stored.lo[0] : std::min(begin, patch.stored.lo[0]);
    end = first ? patch.stored.hi[0] : std::max(end, patch.stored.hi[0]);
    const int strip = std::min(strip_rows(patch), patch.nodes.extent(1));
    if (dimension == 3) rows = std::max(rows, strip + 2 * inner_radius(order));
  }
  return {begin, end, rows};
}

Region medium_points(const Subdomain& local, const Region& among, int order) {
  const Region boxes =
      local.select(among, [&](int number) { return local.discrete.grids[number].is_box(); });
  const bool all = local.discrete.problem.medium.varying_speed || inner_radius(order) > 1;
  return local.with_edges(among) | (all ? boxes : boxes - between_layers(local, order));
}

MediumAdvance::MediumAdvance(const DeviceGrid& grid, const Region& points, const Band& storage,
                             int order, bool single)
    : grid_(grid), order_(order) {
  const Region even = points & between_layers(grid, order);
  bool cached = false;
  dispatch(grid.discrete.overset.dimension, order, {},
           [&](auto d, auto p, auto /*real*/) { cached = caches_rows<d(), p()>; });
  std::size_t room = 0;
  if (cached && even.size() > 0) {
    cache_ = cache_for(grid, even, order);
    room = static_cast<std::size_t>(cache_.size(order)) * grid.space.concurrency();
  }
  const auto part_of = [&](const Region& some, bool by_rows) {
    Part part{grid.nodes(some, storage, storage), {}};
    if (by_rows || inner_radius(order) == 1 || some.size() == 0) return part;
    part.around = grid.nodes(grid.reach(some, star_reach, inner_radius(order)), storage, storage);
    room = std::max<std::size_t>(room, storage.size());
    return part;
  };
  even_ = part_of(even, cached);
  stretched_ = part_of(points - even, false);
  if (room > 0) inner_ = grid.workspace(room, single);
}

template <int Dim, int Order, bool Varying, class Real>
void MediumAdvance::advance_parts(const StepFields<Real>& u) const {
  const Space& space = grid_.space;
  const MediumViews<Real> medium = grid_.tables.medium(Real{});
  const Values<Real> inner = inner_.as<Real>();
  if constexpr (Varying || !in_one_pass<Order>) {
    if constexpr (caches_rows<Dim, Order>) {
      advance_by_cached_rows<Dim, Order, Varying>(space, even_.nodes, medium, cache_, inner, u);
    } else {
      advance_medium<Dim, Order, false, Varying>(space, even_.nodes, even_.around, medium, inner,
                                                 u);
    }
  }
  advance_medium<Dim, Order, true, Varying>(space, stretched_.nodes, stretched_.around, medium,
                                            inner, u);
}

void MediumAdvance::advance(const AnyField& current, const AnyField& previous, double own_share,
                            const PeakArrays& peaks) const {
  if (even_.nodes.empty() && stretched_.nodes.empty()) return;
  dispatch(grid_.discrete.overset.dimension, order_, current, [&](auto d, auto p, auto real) {
    using Real = decltype(real);
    const StepFields<Real> u{
        current.as(real), previous.as(real), {}, static_cast<Real>(own_share), peaks};
    grid_.tables.medium(real).squared_speed.size() == 0 ? advance_parts<d(), p(), false>(u)
                                                        : advance_parts<d(), p(), true>(u);
  });
}

}  // namespace overwave
