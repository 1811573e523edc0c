#pragma once

#include <array>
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
};

}  // namespace overwave
