#pragma once

#include <optional>

#include "geometry/grid_draft.hpp"
#include "geometry/stretching.hpp"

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

}  // namespace overwave
