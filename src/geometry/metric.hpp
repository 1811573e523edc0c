#pragma once

#include <cmath>

#include "geometry/mapping.hpp"

namespace overwave {

/// First derivatives of a mapping's inverse at one point.
struct Metric {
  Frame gradient;  ///< [k] is the gradient in space of index k
  double volume;   ///< of one cell

  double product(int k, int l) const { return dot(gradient[k], gradient[l]); }

  /// The unit normal that leaves the grid through the low (0) or high (1) side of an axis.
  Vec3 outward_normal(int axis, int side) const {
    return ((side == 0 ? -1 : 1) / norm(gradient[axis])) * gradient[axis];
  }
};

inline Metric metric_of(const Frame& tangents) {
  const Frame normals{cross(tangents[1], tangents[2]), cross(tangents[2], tangents[0]),
                      cross(tangents[0], tangents[1])};
  const double jacobian = dot(tangents[0], normals[0]);
  const double inverse = 1 / jacobian;
  return {{inverse * normals[0], inverse * normals[1], inverse * normals[2]}, std::abs(jacobian)};
}

inline Metric metric_at(const Mapping& mapping, const Vec3& index) {
  return metric_of(mapping.tangents(index));
}

}  // namespace overwave
