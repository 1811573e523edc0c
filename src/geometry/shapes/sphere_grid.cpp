#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <optional>

#include "geometry/shapes/shapes.hpp"

namespace overwave {
namespace {

// Orthogonal charts of the unit sphere, and the shell that a chart and a radial axis make.

/// A point of the unit sphere, and its derivatives by a chart's two angles.
struct SurfaceJet {
  Vec3 point;
  std::array<Vec3, 2> first;
  std::array<Vec3, 3> second;  ///< [k + l]
};

using Angles = std::array<double, 2>;

/// Longitude and latitude.
struct BandChart {
  static SurfaceJet jet(const Angles& angles) {
    const Vec3 out{std::cos(angles[0]), std::sin(angles[0])};
    const Vec3 east{-out[1], out[0]};
    const Vec3 up{0, 0, 1};
    const double cosine = std::cos(angles[1]);
    const double sine = std::sin(angles[1]);
    const Vec3 point = cosine * out + sine * up;
    return {point,
            {cosine * east, cosine * up - sine * out},
            {-cosine * out, -sine * east, -1.0 * point}};
  }

  static Angles angles(const Vec3& d, double /*radius*/) {
    return {std::atan2(d[1], d[0]), std::atan2(d[2], std::sqrt(d[0] * d[0] + d[1] * d[1]))};
  }
};

/// The stereographic plane (u, v) about the pole z = Pole, with u = tan(a / 2) and v = tan(b / 2).
/// Even steps in the angles a and b make cells far more even than steps in u and v would.
template <int Pole>
struct CapChart {
  static SurfaceJet jet(const Angles& angles) {
    // The point is s (u, v, Pole) - (0, 0, Pole), with s = 2 / (1 + u^2 + v^2).
    const double u = std::tan(angles[0] / 2);
    const double v = std::tan(angles[1] / 2);
    const double du = (1 + u * u) / 2;
    const double dv = (1 + v * v) / 2;
    const double s = 2 / (1 + u * u + v * v);
    const Vec3 ray{u, v, Pole};
    const Vec3 along_u{1, 0, 0};
    const Vec3 along_v{0, 1, 0};
    const Vec3 by_u = s * (along_u - s * u * ray);
    const Vec3 by_v = s * (along_v - s * v * ray);
    const Vec3 by_uu = -s * (2 * u * by_u + s * ray);
    const Vec3 by_uv = -s * (u * by_v + v * by_u);
    const Vec3 by_vv = -s * (2 * v * by_v + s * ray);
    return {s * ray - Vec3{0, 0, Pole},
            {du * by_u, dv * by_v},
            {du * (du * by_uu + u * by_u), du * dv * by_uv, dv * (dv * by_vv + v * by_v)}};
  }

  static Angles angles(const Vec3& d, double radius) {
    const double height = radius + Pole * d[2];
    // The far pole is the image of infinity.
    if (height <= 0) return {pi, pi};
    return {2 * std::atan(d[0] / height), 2 * std::atan(d[1] / height)};
  }
};

/// x = center + r(i2) * chart(start + step * (i0, i1)).
template <class Chart>
class ShellMapping final : public Mapping {
 public:
  ShellMapping(const Vec3& center, const Angles& start, const Angles& step,
               const RadialAxis& radial)
      : center_(center), start_(start), step_(step), radial_(radial) {}

  Vec3 position(const Vec3& index) const override {
    return center_ + radial_.radius(index[2]) * surface(index).point;
  }

  Frame tangents(const Vec3& index) const override {
    const SurfaceJet n = surface(index);
    const Jet r = radial_.jet(index[2]);
    return {r.value * step_[0] * n.first[0], r.value * step_[1] * n.first[1], r.first * n.point};
  }

  std::array<Frame, 3> second_derivatives(const Vec3& index, int /*dimension*/) const override {
    const SurfaceJet n = surface(index);
    const Jet r = radial_.jet(index[2]);
    std::array<Frame, 3> second;
    for (int k = 0; k < 2; ++k) {
      for (int l = 0; l < 2; ++l) second[k][l] = r.value * step_[k] * step_[l] * n.second[k + l];
      second[k][2] = second[2][k] = r.first * step_[k] * n.first[k];
    }
    second[2][2] = r.second * n.point;
    return second;
  }

  std::optional<Vec3> locate(const Vec3& x) const override {
    const double radius = norm(x - center_);
    const auto line = radial_.index(radius);
    if (!line) return std::nullopt;
    const Angles angles = Chart::angles(x - center_, radius);
    return Vec3{(angles[0] - start_[0]) / step_[0], (angles[1] - start_[1]) / step_[1], *line};
  }

  bool orthogonal() const override { return true; }

 private:
  SurfaceJet surface(const Vec3& index) const {
    return Chart::jet({start_[0] + step_[0] * index[0], start_[1] + step_[1] * index[1]});
  }

  Vec3 center_;
  Angles start_, step_;
  RadialAxis radial_;
};

constexpr double degree = pi / 180;

/// The patches meet at this latitude. With their interpolation lines added, the band's edge and
/// the caps' corners then ask for about the same time step.
constexpr double seam = 39 * degree;
constexpr double band_reach = seam + degree;
constexpr double cap_reach = pi / 2 - seam + degree;
constexpr double band_limit = 80 * degree;
constexpr double cap_limit = 110 * degree;

/// Leaves room for six lines between the band and its limit.
constexpr int least_longitudes = 56;

/// Sets an axis that runs from -reach to reach and overlaps at both ends. Returns its step.
double draft_arc(GridDraft& draft, int axis, const std::array<std::string, 2>& names, double reach,
                 double limit, double largest_step) {
  draft.cells[axis] = cells_across(2 * reach, largest_step);
  const double step = 2 * reach / draft.cells[axis];
  for (int end = 0; end < 2; ++end) {
    Side& side = draft.grid.sides[axis][end];
    side.name = names[end];
    side.room = static_cast<int>(std::min<double>(ample_room, (limit - reach) / step));
  }
  return step;
}

template <int Pole>
GridDraft draft_cap(GridDraft cap, const Vec3& center, const RadialAxis& radial,
                    double largest_step) {
  cap.grid.name += Pole > 0 ? "-north" : "-south";
  cap.notes.clear();
  const Angles step{draft_arc(cap, 0, {"-x edge", "+x edge"}, cap_reach, cap_limit, largest_step),
                    draft_arc(cap, 1, {"-y edge", "+y edge"}, cap_reach, cap_limit, largest_step)};
  cap.grid.mapping = std::make_shared<ShellMapping<CapChart<Pole>>>(
      center, Angles{-cap_reach, -cap_reach}, step, radial);
  return cap;
}

}  // namespace

std::vector<GridDraft> draft_sphere(const GridSpec& spec, const SphereSpec& sphere,
                                    const Domain& domain, int order) {
  check_side_names(spec, {"inner", "outer"});
  GridDraft shell{start_grid(spec, 3), {}, {}};
  const RadialAxis radial =
      draft_radial_axis(spec, domain, order, sphere.center, sphere.inner, sphere.outer, 2, shell);
  const auto cells_along = [&](int axis, double angle, int least) {
    const Stretching arc(divide_axis(spec, domain, 3, axis, angle * sphere.outer, least));
    return std::max<double>(arc.cells(), least);
  };
  const double longitudes = cells_along(0, 2 * pi, least_longitudes);
  const double longitude_step = 2 * pi / longitudes;
  const double latitude_step =
      spec.cells.empty() ? longitude_step : pi / cells_along(1, pi, least_longitudes / 2);

  GridDraft band = shell;
  band.grid.name += "-band";
  band.grid.periodic[0] = true;
  band.cells[0] = longitudes;
  const Angles step{longitude_step, draft_arc(band, 1, {"south edge", "north edge"}, band_reach,
                                              band_limit, latitude_step)};
  band.grid.mapping = std::make_shared<ShellMapping<BandChart>>(
      sphere.center, Angles{0, -band_reach}, step, radial);

  const double cap_step = std::min(longitude_step, latitude_step);
  return {band, draft_cap<1>(shell, sphere.center, radial, cap_step),
          draft_cap<-1>(shell, sphere.center, radial, cap_step)};
}

}  // namespace overwave
