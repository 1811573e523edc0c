#include "geometry/shapes/sphere_grid.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "geometry/shapes/radial_axis.hpp"
#include "geometry/shapes/sphere_patches.hpp"

namespace overwave {
namespace {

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
