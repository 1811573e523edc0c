#include "physics/transducer.hpp"

#include <algorithm>

namespace overwave {

std::vector<SheetPoint> sheet_points(const Transducer& sheet, const Vec3& position, int dimension,
                                     double cell) {
  if (dimension == 1) return {{position, 1}};
  const Vec3& axis = sheet.direction;
  Vec3 first =
      cross(dimension == 2 || std::abs(axis[2]) < 0.7 ? Vec3(0, 0, 1) : Vec3(1, 0, 0), axis);
  first = (1 / norm(first)) * first;
  const Vec3 second = cross(axis, first);
  const std::optional<double>& radius = sheet.curvature_radius;
  // From the middle to the rim, along the surface.
  const double length =
      radius ? *radius * std::asin(sheet.diameter / (2 * *radius)) : sheet.diameter / 2;
  const int rings = static_cast<int>(std::ceil(length / cell));
  std::vector<SheetPoint> points;
  for (int ring = 0; ring < rings; ++ring) {
    for (const double gauss : {-1.0, 1.0}) {
      const double along = (ring + 0.5 + gauss / std::sqrt(12.0)) * length / rings;
      const double out = radius ? *radius * std::sin(along / *radius) : along;
      const double ahead = radius ? 2 * *radius * std::pow(std::sin(along / (2 * *radius)), 2) : 0;
      const int count = dimension == 2 ? 2 : 4 * static_cast<int>(std::ceil(2 * out / cell) + 1);
      const double area = length / (2 * rings) * (dimension == 2 ? 1 : 2 * pi * out / count);
      for (int n = 0; n < count; ++n) {
        const double angle = 2 * pi * n / count, across = dimension == 2 ? 0 : std::sin(angle);
        points.push_back(
            {position + ahead * axis + out * (std::cos(angle) * first + across * second), area});
      }
    }
  }
  return points;
}

}  // namespace overwave
