#include "geometry/bodies/primitives.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace overwave {
namespace {

/// A polygon with the area of the unit circle, and with its symmetry about both axes.
std::vector<Vec3> unit_ring(double facets_a_radius) {
  const int count = 4 * static_cast<int>(std::clamp(pi / 2 * facets_a_radius, 64.0, 25000.0));
  const double step = 2 * pi / count;
  const double radius = std::sqrt(step / std::sin(step));
  std::vector<Vec3> points(count);
  for (int n = 0; n < count; ++n) points[n] = radius * Vec3(std::cos(n * step), std::sin(n * step));
  return points;
}

/// The cube from -1 to 1, with each face cut into count x count squares.
Surface divided_cube(int count) {
  Surface cube{3, {}, {}, {"xmin", "xmax", "ymin", "ymax", "zmin", "zmax"}};
  std::map<Index3, int> numbers;
  for (int face = 0; face < 6; ++face) {
    const int axis = face / 2, turn = face % 2 == 1 ? 1 : 2;
    const auto vertex = [&](int i, int j) {
      Index3 node{};
      node[axis] = face % 2 * count;
      node[(axis + turn) % 3] = i;
      node[(axis + 2 * turn) % 3] = j;
      const auto [known, fresh] = numbers.try_emplace(node, cube.vertices.size());
      if (fresh) cube.vertices.push_back(2.0 / count * to_vec3(node) - Vec3(1, 1, 1));
      return known->second;
    };
    for_each_node(IndexBox{{}, {count, count, 1}}, [&](const Index3& square) {
      const int i = square[0], j = square[1];
      const std::array around{vertex(i, j), vertex(i + 1, j), vertex(i + 1, j + 1),
                              vertex(i, j + 1)};
      // On a sphere the shorter diagonals are those that go round the middle of the face.
      const int first = (2 * i < count) == (2 * j < count) ? 1 : 0;
      for (const int n : {first, first + 2})
        cube.facets.push_back({{around[n], around[(n + 1) % 4], around[(n + 2) % 4]}, face});
    });
  }
  return cube;
}

/// Each vertex is lifted by the mean sag of its facets, so that they straddle the sphere evenly.
Surface unit_sphere(double facets_a_radius) {
  Surface sphere =
      divided_cube(2 * static_cast<int>(std::clamp(pi / 4 * facets_a_radius, 16.0, 140.0)));
  sphere.parts = {""};
  for (Vec3& x : sphere.vertices) {
    for (double& coordinate : x) coordinate = std::tan(pi / 4 * coordinate);
    x = (1 / norm(x)) * x;
  }
  std::vector<double> sags(sphere.vertices.size()), counts(sags.size());
  for (SurfaceFacet& facet : sphere.facets) {
    facet.part = 0;
    const Triangle t = sphere.triangle(facet);
    double sag = 0;
    for (int n = 0; n < 3; ++n) sag += std::pow(norm(t[n] - t[(n + 1) % 3]), 2) / 24;
    for (const int corner : facet.corners) {
      sags[corner] += sag;
      ++counts[corner];
    }
  }
  for (std::size_t n = 0; n < sags.size(); ++n)
    sphere.vertices[n] = (1 + sags[n] / counts[n]) * sphere.vertices[n];
  const double rest = std::cbrt(4 * pi / 3 / sphere.volume());
  for (Vec3& x : sphere.vertices) x = rest * x;
  return sphere;
}

Surface stretched(Surface surface, const Vec3& factors) {
  for (Vec3& x : surface.vertices) x = {x[0] * factors[0], x[1] * factors[1], x[2] * factors[2]};
  return surface;
}

}  // namespace

Surface polygon_surface(std::vector<Vec3> points) {
  Surface polygon{2, std::move(points), {}};
  const auto count = static_cast<int>(polygon.vertices.size());
  for (int n = 0; n < count; ++n) polygon.facets.push_back({{n, (n + 1) % count, n}});
  if (polygon.volume() < 0) std::reverse(polygon.vertices.begin(), polygon.vertices.end());
  return polygon;
}

Surface box_surface(const BodyBox& box, int dimension) {
  if (dimension == 3) return stretched(divided_cube(1), 0.5 * box.size);
  Surface square = polygon_surface({{-1, -1}, {1, -1}, {1, 1}, {-1, 1}});
  square.parts = {"ymin", "xmax", "ymax", "xmin"};
  for (int side = 0; side < 4; ++side) square.facets[side].part = side;
  return stretched(std::move(square), 0.5 * box.size);
}

Surface ellipsoid_surface(const BodyEllipsoid& ellipsoid, int dimension, double facet) {
  const Vec3& radii = ellipsoid.radii;
  const double facets = *std::max_element(radii.begin(), radii.end()) / facet;
  return stretched(dimension == 3 ? unit_sphere(facets) : polygon_surface(unit_ring(facets)),
                   radii);
}

Surface cylinder_surface(const BodyCylinder& cylinder, double facet) {
  const std::vector<Vec3> ring = unit_ring(cylinder.radius / facet);
  const auto count = static_cast<int>(ring.size());
  Surface prism{3, {}, {}, {"side", "zmin", "zmax"}};
  for (const double z : {-1, 1}) {
    for (const Vec3& x : ring) prism.vertices.emplace_back(x[0], x[1], z);
  }
  for (int n = 0; n < count; ++n) {
    const int next = (n + 1) % count;
    prism.facets.push_back({{n, next, next + count}, 0});
    prism.facets.push_back({{n, next + count, n + count}, 0});
  }
  // Each end is filled by cutting off every other corner in turn, which leaves few long facets.
  for (int stride = 1; stride < count; stride *= 2) {
    for (int n = 0; n + stride < count; n += 2 * stride) {
      const int last = n + 2 * stride < count ? n + 2 * stride : 0;
      if (last == n) continue;
      prism.facets.push_back({{n, last, n + stride}, 1});
      prism.facets.push_back({{n + count, n + stride + count, last + count}, 2});
    }
  }
  return stretched(std::move(prism), {cylinder.radius, cylinder.radius, cylinder.length / 2});
}

}  // namespace overwave
