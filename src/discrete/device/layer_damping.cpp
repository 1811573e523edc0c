#include "discrete/device/layer_damping.hpp"

#include "discrete/device/field_sums.hpp"
#include "overset/reach.hpp"

namespace overwave {

Region LayerDamping::reach(const Subdomain& local) {
  return local.reach(local.advanced - local.stated(), star_reach, 2);
}

LayerDamping::LayerDamping(const DeviceGrid& grid)
    : grid_(grid), points_(grid.advanced - grid.stated()) {
  const Region read = reach(grid);
  const Band band(grid, read);
  damped_ = grid.nodes(points_, band, grid.levels);
  read_ = grid.nodes(read, grid.levels, band, true);
  velocity_ = zero_field("overwave::layer_velocity", band.size(), grid.single());
}

void LayerDamping::prepare(const TimeLevels& u, const WallData* /*data*/) {
  combine(grid_.space, read_, 1, u.current, -1, u.previous, velocity_);
}

void LayerDamping::subtract_from(const AnyField& previous) const {
  grid_.dispatch(previous, [&](auto dimension, auto /*order*/, auto real) {
    const auto medium = grid_.tables.medium(real);
    if (medium.squared_speed.size() == 0) {
      damp_layer<dimension(), false>(grid_.space, damped_, medium, velocity_.as(real),
                                     previous.as(real));
    } else {
      damp_layer<dimension(), true>(grid_.space, damped_, medium, velocity_.as(real),
                                    previous.as(real));
    }
  });
}

}  // namespace overwave
