#include "stepping/layer_damping.hpp"

#include "kernels/medium.hpp"
#include "overset/reach.hpp"
#include "stepping/dispatch.hpp"
#include "stepping/field_sums.hpp"

namespace overwave {

LayerDamping::LayerDamping(const DeviceGrid& grid) : grid_(grid) {
  const Region points = grid.advanced - grid.stated();
  reach_ = grid.reach(points, star_reach, 2);
  points_ = grid.rows(points);
  read_ = grid.runs(reach_);
  implicit_ = grid.runs(points & grid.implicit);
}

void LayerDamping::add_to_right_side(const Fields& fields, const Fields& stiff) const {
  if (points_.empty()) return;
  combine(read_, 1, fields.current, -1, fields.previous, fields.scratch);
  dispatch(grid_.problem.overset, fields.current, [&](auto dimension, auto /*order*/, auto real) {
    using Real = decltype(real);
    const MediumViews<Real> medium{grid_.medium().lines(real), grid_.medium().squared_speed(real)};
    const Values<Real> velocity = fields.scratch.as(real);
    if (medium.squared_speed.size() == 0) {
      damp_layer<dimension(), false>(Space(), points_, medium, velocity, fields.previous.as(real));
    } else {
      damp_layer<dimension(), true>(Space(), points_, medium, velocity, fields.previous.as(real));
    }
  });
  if (&stiff != &fields) copy_points(implicit_, fields.previous, stiff.previous);
}

}  // namespace overwave
