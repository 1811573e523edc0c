#include "discrete/device/field_sums.hpp"
#include "discrete/device/step_term.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/reach.hpp"

namespace overwave {
namespace {

Region in_supergrid(const Subdomain& local) {
  return local.select(local.advanced - local.stated(),
                      [&](int number) { return has_supergrid(local.discrete.grids[number]); });
}

/// The term -G (U(n) - U(n-1)) of a step in supergrid layers.
class LayerDamping final : public StepTerm {
 public:
  explicit LayerDamping(const DeviceGrid& grid) : grid_(grid), points_(in_supergrid(grid)) {
    const Region read = layer_reach(grid);
    const Band band(grid, read);
    damped_ = grid.nodes(points_, band, grid.levels);
    read_ = grid.nodes(read, grid.levels, band, true);
    velocity_ = zero_field("overwave::layer_velocity", band.size(), grid.single());
  }

  const Region& points() const override { return points_; }

  void prepare(const TimeLevels& u, const WallData* /*data*/) override {
    combine(grid_.space, read_, 1, u.current, -1, u.previous, velocity_);
  }

  void subtract_from(const AnyField& previous) const override {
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

 private:
  const DeviceGrid& grid_;
  Region points_;
  IterationSpace damped_, read_;
  AnyField velocity_;  ///< U(n) - U(n-1), in a band
};

}  // namespace

Region layer_reach(const Subdomain& local) {
  return local.reach(in_supergrid(local), star_reach, 2);
}

std::unique_ptr<StepTerm> layer_damping(const DeviceGrid& grid) {
  return std::make_unique<LayerDamping>(grid);
}

}  // namespace overwave
