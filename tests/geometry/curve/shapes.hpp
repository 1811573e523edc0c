// Outlines that the tests of curve grids share.
#pragma once

#include <cmath>
#include <vector>

#include "core/vec3.hpp"

namespace overwave::shapes {

using Shape = std::vector<Vec3>;

inline double flower_radius(double angle, double depth) {
  return 0.5 + depth * std::cos(3 * angle);
}

/// Three lobes, concave between them if `depth` is over 0.05; a circle if it is 0.
inline Shape flower(int points, double depth = 0.15) {
  Shape shape;
  for (int k = 0; k < points; ++k) {
    const double angle = 2 * pi * k / points;
    shape.push_back(flower_radius(angle, depth) * Vec3{std::cos(angle), std::sin(angle)});
  }
  return shape;
}

inline const Shape square{{-0.5, -0.5}, {0.5, -0.5}, {0.5, 0.5}, {-0.5, 0.5}};
inline const Shape triangle{{-0.5, -0.4}, {0.5, -0.4}, {0, 0.5}};
inline const Shape ell{{-0.5, -0.5}, {0.5, -0.5}, {0.5, 0}, {0, 0}, {0, 0.5}, {-0.5, 0.5}};
inline const Shape plate{{-0.5, -0.001}, {0.5, -0.001}, {0.5, 0.001}, {-0.5, 0.001}};
inline const Shape slotted{{-0.25, -0.3}, {0.25, -0.3},  {0.25, 0.3},  {0.14, 0.3},
                           {0.14, -0.2},  {-0.14, -0.2}, {-0.14, 0.3}, {-0.25, 0.3}};
inline const Shape wedge{{-0.1, 0}, {0, 0.5}, {0.2, 0}};

}  // namespace overwave::shapes
