#include "geometry/shapes/shapes.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

namespace overwave {
namespace {

class AnnulusMapping final : public Mapping {
 public:
  AnnulusMapping(const Vec3& base, double angle_step, const RadialAxis& radial, double z_step)
      : base_(base), angle_step_(angle_step), radial_(radial), z_step_(z_step) {}

  Vec3 position(const Vec3& index) const override {
    return base_ + radial_.radius(index[1]) * outward(index) + Vec3{0, 0, z_step_ * index[2]};
  }

  Frame tangents(const Vec3& index) const override {
    const Vec3 out = outward(index);
    const Jet r = radial_.jet(index[1]);
    return {r.value * angle_step_ * Vec3{-out[1], out[0]}, r.first * out, Vec3{0, 0, z_step_}};
  }

  std::array<Frame, 3> second_derivatives(const Vec3& index, int /*dimension*/) const override {
    const Vec3 out = outward(index);
    const Jet r = radial_.jet(index[1]);
    std::array<Frame, 3> second{};
    second[0][0] = -r.value * angle_step_ * angle_step_ * out;
    second[0][1] = second[1][0] = r.first * angle_step_ * Vec3{-out[1], out[0]};
    second[1][1] = r.second * out;
    return second;
  }

  std::optional<Vec3> locate(const Vec3& x) const override {
    const Vec3 d = x - base_;
    const auto line = radial_.index(std::sqrt(d[0] * d[0] + d[1] * d[1]));
    if (!line) return std::nullopt;
    return Vec3{std::atan2(d[1], d[0]) / angle_step_, *line, d[2] / z_step_};
  }

  bool orthogonal() const override { return true; }
  bool repeats(int axis) const override { return axis != 1; }

 private:
  Vec3 outward(const Vec3& index) const {
    return {std::cos(angle_step_ * index[0]), std::sin(angle_step_ * index[0])};
  }

  Vec3 base_;
  double angle_step_;
  RadialAxis radial_;
  double z_step_;
};

}  // namespace

GridDraft draft_annulus(const GridSpec& spec, const AnnulusSpec& annulus, const Domain& domain,
                        int order) {
  const int dimension = annulus.z ? 3 : 2;
  GridDraft draft{start_grid(spec, dimension), {}, {}};
  const Stretching round(
      divide_axis(spec, domain, dimension, 0, 2 * pi * annulus.outer, least_cells_round));
  draft.cells[0] = std::max<double>(round.cells(), least_cells_round);
  draft.grid.periodic[0] = true;
  const RadialAxis radial = draft_radial_axis(spec, domain, order, annulus.center, annulus.inner,
                                              annulus.outer, 1, draft);

  Vec3 base{annulus.center[0], annulus.center[1]};
  double z_step = 1;
  if (annulus.z) {
    check_side_names(spec, {"inner", "outer", "zmin", "zmax"});
    const auto [bottom, top] = *annulus.z;
    draft.cells[2] = Stretching(divide_axis(spec, domain, dimension, 2, top - bottom)).cells();
    draft.grid.sides[2] = {named_side(spec, "zmin", ample_room),
                           named_side(spec, "zmax", ample_room)};
    base[2] = bottom;
    z_step = (top - bottom) / draft.cells[2];
  } else {
    check_side_names(spec, {"inner", "outer"});
  }
  draft.grid.mapping =
      std::make_shared<AnnulusMapping>(base, 2 * pi / draft.cells[0], radial, z_step);
  return draft;
}

}  // namespace overwave
