#include "geometry/bodies/surface.hpp"

#include <cmath>

namespace overwave {

Vec3 Surface::vector_area(const SurfaceFacet& facet) const {
  if (dimension == 3) return 0.5 * doubled_area(triangle(facet));
  return cross(vertices[facet.corners[1]] - vertices[facet.corners[0]], {0, 0, 1});
}

double Surface::volume() const {
  double sum = 0;
  for (const SurfaceFacet& facet : facets) sum += cone_volume(facet, vertices.front());
  return sum;
}

double Surface::area() const {
  double sum = 0;
  for (const SurfaceFacet& facet : facets) sum += norm(vector_area(facet));
  return sum;
}

/// Each facet counts by its angle at the vertex, so the way that a face is split does not matter.
std::vector<Vec3> Surface::vertex_normals() const {
  std::vector<Vec3> normals(vertices.size());
  for (const SurfaceFacet& facet : facets) {
    const Vec3 outwards = vector_area(facet);
    if (!(norm(outwards) > 0)) continue;
    for (int n = 0; n < dimension; ++n) {
      const Vec3& x = vertices[facet.corners[n]];
      const Vec3 ahead = vertices[facet.corners[(n + 1) % dimension]] - x;
      const Vec3 behind = vertices[facet.corners[(n + dimension - 1) % dimension]] - x;
      const double angle =
          dimension == 2 ? 1 : std::atan2(norm(cross(ahead, behind)), dot(ahead, behind));
      normals[facet.corners[n]] = normals[facet.corners[n]] + angle / norm(outwards) * outwards;
    }
  }
  for (Vec3& normal : normals) normal = norm(normal) > 0 ? (1 / norm(normal)) * normal : normal;
  return normals;
}

}  // namespace overwave
