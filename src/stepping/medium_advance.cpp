#include "stepping/medium_advance.hpp"

#include "geometry/absorbing_layer.hpp"
#include "kernels/medium.hpp"
#include "stepping/dispatch.hpp"
#include "stepping/field_sums.hpp"

namespace overwave {

MediumAdvance::MediumAdvance(const DeviceGrid& grid, const Region& among, const Region& keeping)
    : grid_(grid) {
  const Region boxes = grid.select(
      among, [&](int number) { return grid.problem.overset.grids[number].mapping->uniform(); });
  const Region stretched = boxes - grid.region([&](const StoredPatch& patch) {
    return IndexSet(intersection(patch.nodes, bulk_nodes(grid.grid(patch))));
  });
  points_ = grid.problem.spec.varying_speed ? boxes : stretched;
  even_ = grid.runs(points_ - stretched);
  stretched_ = grid.rows(stretched);
  keeping_ = grid.runs(points_ & keeping);
}

void MediumAdvance::advance(const Fields& fields, int accuracy) const {
  if (even_.empty() && stretched_.empty()) return;
  copy_points(keeping_, fields.previous, fields.kept);
  dispatch(KernelChoice{grid_.problem.overset.dimension, accuracy}, fields.current,
           [&](auto dimension, auto order, auto real) {
             using Real = decltype(real);
             constexpr int d = dimension();
             constexpr int p = order();
             const MediumViews<Real> medium{grid_.medium().lines(real),
                                            grid_.medium().squared_speed(real)};
             const StepFields<Real> u{fields.current.as(real), fields.previous.as(real), {}};
             if (medium.squared_speed.size() == 0) {
               advance_medium<d, p, true, false>(Space(), stretched_, medium, u);
             } else {
               advance_medium<d, p, false, true>(Space(), even_, medium, u);
               advance_medium<d, p, true, true>(Space(), stretched_, medium, u);
             }
           });
  combine(keeping_, 1, fields.previous, -1, fields.kept, fields.kept);
}

}  // namespace overwave
