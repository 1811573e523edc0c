#pragma once

#include <array>
#include <vector>

#include "core/sparse_rows.hpp"
#include "geometry/bodies/surface.hpp"
#include "overset/bounds.hpp"

namespace overwave {

/// Tells quickly whether points lie in a closed surface, by counting the facets that a ray along x
/// meets. The facets are sorted into columns along x.
class Interior {
 public:
  explicit Interior(const Surface& surface);

  const Bounds& bounds() const { return bounds_; }
  bool contains(const Vec3& x) const;

 private:
  int column_of(double coordinate, int axis) const;

  int dimension_;
  Bounds bounds_;
  std::array<int, 3> counts_{1, 1, 1};
  std::vector<Triangle> facets_;
  SparseRows columns_;
};

}  // namespace overwave
