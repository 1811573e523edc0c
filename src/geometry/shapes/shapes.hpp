// The grids that have a mapping in closed form, or one from a caller.
#pragma once

#include <optional>
#include <vector>

#include "geometry/build_grids.hpp"
#include "geometry/grid_draft.hpp"

namespace overwave {

/// A ring has at least this many cells round it, however coarse the spacing.
inline constexpr int least_cells_round = 16;

/// The radius of a ring or shell as a function of the index: 0 on the inner side.
class RadialAxis {
 public:
  /// `stretching` gives r - inner, or log(r / inner) if `logarithmic`.
  RadialAxis(double inner, const Stretching& stretching, bool logarithmic)
      : inner_(inner), stretching_(stretching), logarithmic_(logarithmic) {}

  double cells() const { return stretching_.cells(); }
  double radius(double index) const { return jet(index).value; }
  Jet jet(double index) const;
  std::optional<double> index(double radius) const;

 private:
  double inner_;
  Stretching stretching_;
  bool logarithmic_;
};

/// Grades the radius and sets that axis of the draft: its cells, and the sides `inner` and `outer`.
RadialAxis draft_radial_axis(const GridSpec& spec, const Domain& domain, int order,
                             const Vec3& center, double inner, double outer, int axis,
                             GridDraft& draft);

GridDraft draft_box(const GridSpec& spec, const BoxSpec& box, const Domain& domain);

/// Axis 0 is the angle, anticlockwise from +x; axis 1 the radius; axis 2, on a shell, z.
GridDraft draft_annulus(const GridSpec& spec, const AnnulusSpec& annulus, const Domain& domain,
                        int order);

/// A band round the equator and a cap over each pole. Axes 0 and 1 run along the sphere, longitude
/// and latitude on the band; axis 2 is the radius.
std::vector<GridDraft> draft_sphere(const GridSpec& spec, const SphereSpec& sphere,
                                    const Domain& domain, int order);

/// The grid through the nodes of a caller's mapping. Throws InputError.
ComponentGrid build_mapped_grid(const GridSpec& spec, const MappedSpec& mapped,
                                const Domain& domain, Geometry& report);

double count_mapped_nodes(const GridSpec& spec, const MappedSpec& mapped, const Domain& domain);

}  // namespace overwave
