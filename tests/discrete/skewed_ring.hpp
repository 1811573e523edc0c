#pragma once

#include <cmath>
#include <memory>

#include "geometry/component_grid.hpp"

namespace overwave {

/// A ring between two radii whose radial lines are spirals, about 30 degrees off the normal.
class SkewedRing final : public Mapping {
 public:
  SkewedRing(double inner, double outer, int round, int across)
      : inner_(inner), angle_step_(2 * pi / round), radius_step_((outer - inner) / across) {}

  Vec3 position(const Vec3& index) const override { return radius(index) * outward(index); }

  Frame tangents(const Vec3& index) const override {
    const Vec3 out = outward(index);
    const Vec3 round = radius(index) * Vec3{-out[1], out[0]};
    return {angle_step_ * round, radius_step_ * (out + twist * round), Vec3{0, 0, 1}};
  }

  std::optional<Vec3> locate(const Vec3& x) const override {
    const double depth = norm(x) - inner_;
    return Vec3{(std::atan2(x[1], x[0]) - twist * depth) / angle_step_, depth / radius_step_};
  }

  /// Puts such a mapping in the place of an annulus', keeping its cells and sides.
  static void replace(ComponentGrid& ring) {
    const int across = ring.cells(1);
    ring.mapping = std::make_shared<SkewedRing>(norm(ring.position(Index3{})),
                                                norm(ring.position(Index3{0, across, 0})),
                                                ring.cells(0), across);
  }

 private:
  static constexpr double twist = 1.1;

  double radius(const Vec3& index) const { return inner_ + radius_step_ * index[1]; }
  Vec3 outward(const Vec3& index) const {
    const double angle = angle_step_ * index[0] + twist * radius_step_ * index[1];
    return {std::cos(angle), std::sin(angle)};
  }

  double inner_, angle_step_, radius_step_;
};

}  // namespace overwave
