#pragma once

#include <array>
#include <vector>

#include "core/index_box.hpp"
#include "core/names.hpp"

namespace overwave {

using Triangle = std::array<Vec3, 3>;

/// Twice the area, along the normal of the right-hand rule.
inline Vec3 doubled_area(const Triangle& t) { return cross(t[1] - t[0], t[2] - t[0]); }

struct SurfaceFacet {
  Index3 corners;  ///< in 2D the first two, with the body on the left
  int part = 0;
  int shell = 0;  ///< the closed surface that it belongs to
};

/// Triangles in 3D, or segments in 2D.
struct Surface {
  int dimension = 3;
  std::vector<Vec3> vertices;
  std::vector<SurfaceFacet> facets;
  Names parts{""};
  double rounding = 0;  ///< how far reading its file may have moved a vertex

  Triangle triangle(const SurfaceFacet& facet) const {
    return {vertices[facet.corners[0]], vertices[facet.corners[1]], vertices[facet.corners[2]]};
  }

  /// The facet's area, or its length in 2D, times its normal.
  Vec3 vector_area(const SurfaceFacet& facet) const;

  /// The signed volume of the cone from a point to a facet.
  double cone_volume(const SurfaceFacet& facet, const Vec3& apex) const {
    return dot(vector_area(facet), vertices[facet.corners[0]] - apex) / dimension;
  }

  /// In 2D these are the area and the length.
  double volume() const;
  double area() const;

  /// The direction in which each vertex moves the facets round it outwards, of unit length.
  std::vector<Vec3> vertex_normals() const;
};

}  // namespace overwave
