#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "core/vec3.hpp"

namespace overwave {

/// A sheet of sources, f = 2 c s'(t) on its surface. A wide flat one sends the signal s each way.
/// In 2D it is a strip or an arc.
struct Transducer {
  Vec3 direction;  ///< of unit length, and towards a bowl's focus
  double diameter = 0;
  std::optional<double> curvature_radius;
  double start = 0, ramp = 0;  ///< a harmonic signal is switched on from `start`, over `ramp`
};

struct SheetPoint {
  Vec3 position;
  double area;
};

/// A rule of fourth order over the surface whose middle is at `position`, for cells of this size.
std::vector<SheetPoint> sheet_points(const Transducer& sheet, const Vec3& position, int dimension,
                                     double cell);

/// Rises from 0 to 1 as s does, with every derivative continuous.
inline double smooth_rise(double s) {
  return s <= 0 ? 0 : s >= 1 ? 1 : 1 / (1 + std::exp(1 / s - 1 / (1 - s)));
}

}  // namespace overwave
