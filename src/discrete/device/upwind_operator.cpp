#include "discrete/device/upwind_operator.hpp"

#include "kernels/upwind.hpp"
#include "overset/reach.hpp"

namespace overwave {
namespace {

template <int Dim, int Order, bool Again, class Real>
void correct_all(const DeviceGrid& grid, const NodesByKind& nodes, const UpwindFields<Real>& u) {
  for_each_kind<Dim, Order>(nodes, [&](auto kind, const IterationSpace& of_kind) {
    correct_upwind<Dim, Order, decltype(kind)::value, Again>(grid.space, of_kind,
                                                             grid.tables.curved(Real{}), u);
  });
}

}  // namespace

Region UpwindOperator::reach(const Subdomain& local, const Region& points) {
  return local.reach(points, star_reach, halo_width(local.discrete.overset.order)) |
         local.reach(points, laplacian_reach, 1);
}

void UpwindOperator::subtract(const AnyField& change, const AnyField& next,
                              const AnyField& corrected) const {
  grid_.dispatch(next, [&](auto dimension, auto order, auto real) {
    const UpwindFields<decltype(real)> u{change.as(real), corrected.as(real), next.as(real)};
    if (corrected.size() == 0) return correct_all<dimension(), order(), false>(grid_, nodes_, u);
    correct_all<dimension(), order(), true>(grid_, nodes_, u);
  });
}

}  // namespace overwave
