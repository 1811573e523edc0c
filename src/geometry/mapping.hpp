#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "core/vec3.hpp"

namespace overwave {

/// One vector for each index axis.
using Frame = std::array<Vec3, 3>;

/// A smooth map from fractional grid indices to space; nodes sit at whole indices. It may be
/// left-handed. It must be smooth and unfolded on the grid, on any lines that its sides have room
/// for, and one line further, and finite for six lines. Along a periodic axis it takes any index.
/// Safe to call from many threads at once.
class Mapping {
 public:
  virtual ~Mapping() = default;

  virtual Vec3 position(const Vec3& index) const = 0;

  /// [k] is dx/di_k. Axes past the dimension give the unit vector of that axis.
  virtual Frame tangents(const Vec3& index) const = 0;

  /// [k][l] is d2x/di_k di_l, zero past the dimension. The default differences `tangents`.
  virtual std::array<Frame, 3> second_derivatives(const Vec3& index, int dimension) const;

  /// The inverse of `position`. It must find every point of the grid, of the lines that its sides
  /// have room for, and up to half a cell further; elsewhere it may give nothing, or an index
  /// outside the grid. Along a periodic axis any one of the equivalent indices will do.
  virtual std::optional<Vec3> locate(const Vec3& x) const = 0;

  /// Grid lines meet at right angles everywhere, so the Laplacian has no cross terms.
  virtual bool orthogonal() const { return false; }

  /// Orthogonal with constant tangents: a box, perhaps rotated.
  virtual bool uniform() const { return false; }

  /// A shift along this axis moves the grid rigidly onto itself, so the Laplacian stays the same.
  virtual bool repeats(int /*axis*/) const { return false; }

  /// A mapping of which this one is a rigid copy or a mirror image, and so has the Laplacian.
  virtual const Mapping* original() const { return this; }
};

/// First derivatives of a mapping's inverse at one point.
struct Metric {
  Frame gradient;  ///< [k] is the gradient in space of index k
  double volume;   ///< of one cell

  double product(int k, int l) const { return dot(gradient[k], gradient[l]); }

  /// The largest sine of the angle by which two axes differ from a right angle.
  double skew(int dimension) const {
    double sine = 0;
    for (int k = 0; k < dimension; ++k) {
      for (int l = 0; l < k; ++l)
        sine = std::max(sine, std::abs(product(k, l)) / std::sqrt(product(k, k) * product(l, l)));
    }
    return std::min(sine, 1.0);
  }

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
