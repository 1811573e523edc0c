#include "io/pictures/body_sections.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/bodies/body.hpp"
#include "overset/bounds.hpp"

namespace overwave::pictures {

std::vector<SectionEdge> body_sections(const OversetGrid& overset, const Slice& slice) {
  std::vector<SectionEdge> edges;
  if (!overset.bodies) return edges;
  for (const Vec3& shift : image_shifts(overset.periods)) {
    const double level = slice.level() - shift[slice.normal()];
    for (const Body& body : overset.bodies->list) {
      for (const SurfaceFacet& facet : body.surface.facets) {
        const Triangle t = body.surface.triangle(facet);
        const std::vector<Vec3> ends = overset.dimension == 2
                                           ? std::vector{t[0], t[1]}
                                           : crossings_of(t, slice.normal(), level);
        if (ends.size() < 2) continue;
        edges.push_back({ends[0] + shift, ends[1] + shift, body.room,
                         body.surface.vector_area(facet)[slice.across] < 0 ? 1 : -1,
                         body.kind_of(facet)});
      }
    }
  }
  return edges;
}

std::vector<char> solid_pixels(const OversetGrid& overset, const Slice& slice) {
  if (!overset.bodies) return {};
  const auto next_pixel = [&](double x, int axis, int count) {
    return static_cast<int>(
        std::ceil(std::clamp<double>((x - slice.corner[axis]) / slice.pixel_size - 0.5, 0, count)));
  };
  // How many obstacles and rooms are entered just before each pixel.
  std::vector<std::array<int, 2>> entered(slice.pixels());
  for (const auto& [from, to, room, entering, kind] : body_sections(overset, slice)) {
    const auto [low, high] = std::minmax(from[slice.up], to[slice.up]);
    for (int row = next_pixel(low, slice.up, slice.rows);
         row < next_pixel(high, slice.up, slice.rows); ++row) {
      const double along =
          (slice.pixel_centre(0, row)[slice.up] - from[slice.up]) / (to[slice.up] - from[slice.up]);
      const int column =
          next_pixel((from + along * (to - from))[slice.across], slice.across, slice.columns);
      if (column < slice.columns) entered[row * slice.columns + column][room ? 1 : 0] += entering;
    }
  }
  const std::vector<Body>& bodies = overset.bodies->list;
  const bool has_rooms =
      std::any_of(bodies.begin(), bodies.end(), [](const Body& body) { return body.room; });
  std::vector<char> solid(slice.pixels());
  for (int pixel = 0, obstacles = 0, rooms = 0; pixel < slice.pixels(); ++pixel) {
    if (pixel % slice.columns == 0) obstacles = rooms = 0;
    obstacles += entered[pixel][0];
    rooms += entered[pixel][1];
    solid[pixel] = obstacles > 0 || (has_rooms && rooms <= 0) ? 1 : 0;
  }
  return solid;
}

}  // namespace overwave::pictures
