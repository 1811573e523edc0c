#include <algorithm>
#include <array>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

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
  static constexpr bool turns = true;  ///< a step in the first angle is a rotation

  /// What the chart needs of either angle.
  struct Line {
    explicit Line(double angle) : cosine(std::cos(angle)), sine(std::sin(angle)) {}
    double cosine, sine;
  };

  static SurfaceJet jet(const Line& longitude, const Line& latitude) {
    const Vec3 out{longitude.cosine, longitude.sine};
    const Vec3 east{-out[1], out[0]};
    const Vec3 up{0, 0, 1};
    const auto [cosine, sine] = latitude;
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
  static constexpr bool turns = false;

  struct Line {
    explicit Line(double angle) : tangent(std::tan(angle / 2)) {}
    double tangent;
  };

  static SurfaceJet jet(const Line& a, const Line& b) {
    // The point is s (u, v, Pole) - (0, 0, Pole), with s = 2 / (1 + u^2 + v^2).
    const double u = a.tangent;
    const double v = b.tangent;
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

/// A function of one index, which is looked up at the whole ones in and near a grid.
template <class Value>
class LineTable {
 public:
  template <class Of>
  LineTable(double cells, const Of& of) {
    // A grid with more lines is refused later, for its size.
    constexpr double most_lines = 1 << 16;
    for (int line = -margin; line <= std::min(cells, most_lines) + margin; ++line)
      values_.push_back(of(line));
  }

  template <class Of>
  Value at(double index, const Of& of) const {
    const double place = index + margin;
    const bool listed =
        index == std::floor(index) && place >= 0 && place < static_cast<double>(values_.size());
    return listed ? values_[static_cast<int>(place)] : of(index);
  }

 private:
  static constexpr int margin = 24;
  std::vector<Value> values_;
};

/// x = center + r(i2) * chart(start + step * (i0, i1)).
template <class Chart>
class ShellMapping final : public Mapping {
 public:
  /// `mirrored` is the mapping of which this is the mirror image, if there is one.
  ShellMapping(const Vec3& center, const Angles& start, const Angles& step, const Angles& cells,
               const RadialAxis& radial, std::shared_ptr<const Mapping> mirrored = {})
      : center_(center),
        start_(start),
        step_(step),
        radial_(radial),
        mirrored_(std::move(mirrored)),
        lines_{{{cells[0], [&](double index) { return line(0, index); }},
                {cells[1], [&](double index) { return line(1, index); }}}},
        radii_(radial.cells(), [&](double index) { return radial.jet(index); }) {}

  __attribute__((flatten)) Vec3 position(const Vec3& index) const override {
    return center_ + radius(index).value * surface(index).point;
  }

  Frame tangents(const Vec3& index) const override {
    const SurfaceJet n = surface(index);
    const Jet r = radius(index);
    return {r.value * step_[0] * n.first[0], r.value * step_[1] * n.first[1], r.first * n.point};
  }

  std::array<Frame, 3> second_derivatives(const Vec3& index, int /*dimension*/) const override {
    const SurfaceJet n = surface(index);
    const Jet r = radius(index);
    std::array<Frame, 3> second;
    for (int k = 0; k < 2; ++k) {
      for (int l = 0; l < 2; ++l) second[k][l] = r.value * step_[k] * step_[l] * n.second[k + l];
      second[k][2] = second[2][k] = r.first * step_[k] * n.first[k];
    }
    second[2][2] = r.second * n.point;
    return second;
  }

  std::optional<Vec3> locate(const Vec3& x) const override {
    const double distance = norm(x - center_);
    const auto layer = radial_.index(distance);
    if (!layer) return std::nullopt;
    const Angles angles = Chart::angles(x - center_, distance);
    return Vec3{(angles[0] - start_[0]) / step_[0], (angles[1] - start_[1]) / step_[1], *layer};
  }

  bool orthogonal() const override { return true; }
  bool repeats(int axis) const override { return Chart::turns && axis == 0; }
  const Mapping* original() const override { return mirrored_ ? mirrored_.get() : this; }

 private:
  using Line = typename Chart::Line;

  Line line(int axis, double index) const { return Line(start_[axis] + step_[axis] * index); }

  SurfaceJet surface(const Vec3& index) const {
    const auto along = [&](int axis) {
      return lines_[axis].at(index[axis], [&](double between) { return line(axis, between); });
    };
    return Chart::jet(along(0), along(1));
  }

  Jet radius(const Vec3& index) const {
    return radii_.at(index[2], [&](double between) { return radial_.jet(between); });
  }

  Vec3 center_;
  Angles start_, step_;
  RadialAxis radial_;
  std::shared_ptr<const Mapping> mirrored_;
  std::array<LineTable<Line>, 2> lines_;
  LineTable<Jet> radii_;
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
                    double largest_step, const std::shared_ptr<const Mapping>& mirrored = {}) {
  cap.grid.name += Pole > 0 ? "-north" : "-south";
  cap.notes.clear();
  const Angles step{draft_arc(cap, 0, {"-x edge", "+x edge"}, cap_reach, cap_limit, largest_step),
                    draft_arc(cap, 1, {"-y edge", "+y edge"}, cap_reach, cap_limit, largest_step)};
  cap.grid.mapping = std::make_shared<ShellMapping<CapChart<Pole>>>(
      center, Angles{-cap_reach, -cap_reach}, step, Angles{cap.cells[0], cap.cells[1]}, radial,
      mirrored);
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
      sphere.center, Angles{0, -band_reach}, step, Angles{band.cells[0], band.cells[1]}, radial);

  const double cap_step = std::min(longitude_step, latitude_step);
  const GridDraft north = draft_cap<1>(shell, sphere.center, radial, cap_step);
  return {band, north, draft_cap<-1>(shell, sphere.center, radial, cap_step, north.grid.mapping)};
}

}  // namespace overwave
