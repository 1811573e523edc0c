#include "discrete/device/spatial_operator.hpp"

#include "geometry/absorbing_layer.hpp"

namespace overwave {
namespace {

Region between_layers(const Subdomain& local) {
  return local.region([&](const StoredPatch& patch) {
    return IndexSet(intersection(patch.nodes, bulk_nodes(local.grid(patch))));
  });
}

}  // namespace

Region medium_points(const Subdomain& local, const Region& among) {
  const Region boxes =
      local.select(among, [&](int number) { return local.discrete.grids[number].is_box(); });
  return local.discrete.problem.medium.varying_speed ? boxes : boxes - between_layers(local);
}

MediumAdvance::MediumAdvance(const DeviceGrid& grid, const Region& points, const Band& storage)
    : grid_(grid),
      even_(grid.nodes(points & between_layers(grid), storage, storage)),
      stretched_(grid.nodes(points - between_layers(grid), storage, storage)) {}

void MediumAdvance::advance(int order, const AnyField& current, const AnyField& previous,
                            double own_share) const {
  if (even_.empty() && stretched_.empty()) return;
  dispatch(grid_.discrete.overset.dimension, order, current,
           [&](auto dimension, auto accuracy, auto real) {
             using Real = decltype(real);
             constexpr int d = dimension();
             constexpr int p = accuracy();
             if constexpr (accuracy_of(p).curved) {
               const MediumViews<Real> medium = grid_.tables.medium(real);
               const StepFields<Real> u{
                   current.as(real), previous.as(real), {}, static_cast<Real>(own_share)};
               if (medium.squared_speed.size() == 0)
                 return advance_medium<d, p, true, false>(grid_.space, stretched_, medium, u);
               advance_medium<d, p, false, true>(grid_.space, even_, medium, u);
               advance_medium<d, p, true, true>(grid_.space, stretched_, medium, u);
             }
           });
}

}  // namespace overwave
