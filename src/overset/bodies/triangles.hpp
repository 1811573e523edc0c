// Where lines meet triangles.
#pragma once

#include <optional>

#include "geometry/bodies/surface.hpp"
#include "overset/bounds.hpp"

namespace overwave {

inline Bounds bounds_of(const Triangle& t) {
  Bounds bounds{t[0], t[0]};
  bounds.include(t[1]);
  bounds.include(t[2]);
  return bounds;
}

inline Bounds bounds_of(const Surface& surface) {
  Bounds bounds{surface.vertices.front(), surface.vertices.front()};
  for (const Vec3& x : surface.vertices) bounds.include(x);
  return bounds;
}

/// The line along x through a point.
inline Bounds line_through(const Vec3& x) {
  return {{-HUGE_VAL, x[1], x[2]}, {HUGE_VAL, x[1], x[2]}};
}

struct LineCrossing {
  double x;
  int sign;  ///< of the normal's x
};

/// Where that line crosses a triangle. Two triangles agree on which side of their common edge it
/// passes, so no line slips through a closed surface.
inline std::optional<LineCrossing> crossing_of_line(const Triangle& t, const Vec3& through) {
  double weighted = 0, total = 0;
  int sides = 0;
  for (int n = 0; n < 3; ++n) {
    const bool rising = t[(n + 1) % 3] < t[(n + 2) % 3];
    const Vec3 a = t[(n + (rising ? 1 : 2)) % 3] - through;
    const Vec3 b = t[(n + (rising ? 2 : 1)) % 3] - through;
    const double area = a[1] * b[2] - a[2] * b[1];
    sides += (area >= 0) == rising ? 1 : -1;
    weighted += std::abs(area) * t[n][0];
    total += std::abs(area);
  }
  if (std::abs(sides) < 3 || total == 0) return std::nullopt;
  return LineCrossing{weighted / total, sides / 3};
}

}  // namespace overwave
