#include "overset/bodies/interior.hpp"
#include "overset/bodies/triangles.hpp"

#include <algorithm>
#include <cmath>

namespace overwave {
namespace {

/// Twice the signed area of the triangle a, b, x, seen along the x axis. It changes sign exactly
/// when a and b change places, so a ray cannot slip between two facets.
double seen_area(const Vec3& a, const Vec3& b, const Vec3& x) {
  if (b < a) return -seen_area(b, a, x);
  return (b[1] - a[1]) * (x[2] - a[2]) - (b[2] - a[2]) * (x[1] - a[1]);
}

bool ray_meets(const Triangle& t, const Vec3& x, int dimension) {
  if (dimension == 2) {
    return (t[0][1] < x[1]) != (t[1][1] < x[1]) &&
           t[0][0] + (x[1] - t[0][1]) / (t[1][1] - t[0][1]) * (t[1][0] - t[0][0]) > x[0];
  }
  double total = 0, place = 0;
  int positive = 0;
  for (int corner = 0; corner < 3; ++corner) {
    const Vec3 &a = t[(corner + 1) % 3], &b = t[(corner + 2) % 3];
    const double area = seen_area(a, b, x);
    // A ray through an edge counts as just beside it.
    positive += area > 0 || (area == 0 && std::pair(a[2], b[1]) > std::pair(b[2], a[1])) ? 1 : 0;
    total += area;
    place += area * (t[corner][0] - x[0]);
  }
  return positive % 3 == 0 && place * total > 0;
}

}  // namespace

Interior::Interior(const Surface& surface)
    : dimension_(surface.dimension), bounds_(bounds_of(surface)) {
  const double most = std::pow(static_cast<double>(surface.facets.size()), 1.0 / (dimension_ - 1));
  for (int axis = 1; axis < dimension_; ++axis)
    counts_[axis] = static_cast<int>(std::min(most, 512.0));
  for (SurfaceFacet facet : surface.facets) {
    if (dimension_ == 2) facet.corners[2] = facet.corners[1];
    facets_.push_back(surface.triangle(facet));
  }
  columns_ = rows_of_entries(counts_[1] * counts_[2], [&](const auto& visit) {
    for (int n = 0; n < static_cast<int>(facets_.size()); ++n) {
      const Bounds own = bounds_of(facets_[n]);
      for (int k = column_of(own.min[2], 2); k <= column_of(own.max[2], 2); ++k) {
        for (int j = column_of(own.min[1], 1); j <= column_of(own.max[1], 1); ++j)
          visit(k * counts_[1] + j, n, 0);
      }
    }
  });
  columns_.weights = {};
}

int Interior::column_of(double coordinate, int axis) const {
  if (axis >= dimension_) return 0;
  const double share = (coordinate - bounds_.min[axis]) / (bounds_.max[axis] - bounds_.min[axis]);
  return std::clamp(static_cast<int>(share * counts_[axis]), 0, counts_[axis] - 1);
}

bool Interior::contains(const Vec3& x) const {
  for (int axis = 0; axis < dimension_; ++axis) {
    if (!(x[axis] >= bounds_.min[axis] && x[axis] <= bounds_.max[axis])) return false;
  }
  const int column = column_of(x[2], 2) * counts_[1] + column_of(x[1], 1);
  bool inside = false;
  for (auto n = columns_.starts[column]; n < columns_.starts[column + 1]; ++n)
    inside = inside != ray_meets(facets_[columns_.columns[n]], x, dimension_);
  return inside;
}

}  // namespace overwave
