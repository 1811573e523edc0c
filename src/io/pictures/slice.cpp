#include "io/pictures/slice.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "geometry/bodies/body.hpp"
#include "io/pictures/figure.hpp"

namespace overwave {
namespace {

Vec3 extent_of(const Bounds& bounds) { return bounds.max - bounds.min; }

IndexSet surface_of(const IndexSet& nodes, int dimension) {
  IndexSet interior = nodes;
  for (int axis = 0; axis < dimension; ++axis) {
    for (const int by : {-1, 1}) interior = interior & nodes.shifted(shifted({}, axis, by));
  }
  return nodes - interior;
}

/// A box may reach far outside the walls that cut it, so only its used nodes count.
Bounds domain_bounds(const OversetGrid& overset) {
  constexpr double far = std::numeric_limits<double>::infinity();
  Bounds bounds{{far, far, far}, {-far, -far, -far}};
  for (std::size_t number = 0; number < overset.grids.size(); ++number) {
    const ComponentGrid& grid = overset.grids[number];
    const Index3 seam{grid.periodic[0], grid.periodic[1], grid.periodic[2]};
    const IndexSet used = overset.masks[number].discretisation | overset.masks[number].fringe;
    for_each_node(surface_of(used, grid.dimension), [&](const Index3& node) {
      bounds.include(grid.position(node));
      bounds.include(grid.position(shifted(node, seam)));
    });
  }
  for (std::size_t n = 0; overset.bodies && n < overset.bodies->list.size(); ++n) {
    const Body& body = overset.bodies->list[n];
    if (!body.room) continue;
    // The walls of a room lie up to a cell beyond its nodes.
    const Bounds box = bounds_of(overset.grids.front());
    for (const Vec3& x : body.surface.vertices) {
      if (box.distance(x) == 0) bounds.include(x);
    }
  }
  return bounds;
}

/// Among equals, the one nearest to `middle`.
std::optional<Bounds> smallest_body(const OversetGrid& overset, const Vec3& middle) {
  std::optional<Bounds> best;
  for (const Bounds& body : pictures::find_bodies(overset)) {
    const double ratio = best ? norm(extent_of(body)) / norm(extent_of(*best)) : 0;
    if (ratio < 0.999 ||
        (ratio < 1.001 && norm(body.center() - middle) < norm(best->center() - middle))) {
      best = body;
    }
  }
  return best;
}

/// The margin keeps walls clear of the frame.
Slice slice_of(const Bounds& bounds, int across, int up, const Vec3& through, double pixel_size) {
  constexpr int margin = 6, narrowest = 120;
  const auto pixels_along = [&](int axis) {
    const auto count = static_cast<int>(std::lround(extent_of(bounds)[axis] / pixel_size));
    return std::max(narrowest, count + 2 * margin);
  };
  Slice slice{across, up, through, pixel_size, pixels_along(across), pixels_along(up)};
  slice.corner[across] = bounds.center()[across] - 0.5 * slice.columns * pixel_size;
  slice.corner[up] = bounds.center()[up] - 0.5 * slice.rows * pixel_size;
  return slice;
}

/// Slender domains get longer than `side`, to keep about the same area.
double pixel_size_for(const Vec3& extent, int dimension, double side) {
  const auto [least, most] = std::minmax_element(extent.begin(), extent.begin() + dimension);
  return std::max(std::sqrt(*least * *most), *most / 1.5) / side;
}

}  // namespace

std::vector<Slice> choose_slices(const OversetGrid& overset) {
  const int dimension = overset.dimension;
  const Bounds domain = domain_bounds(overset);
  const Vec3 extent = extent_of(domain);
  if (dimension == 1) {
    constexpr int columns = 900;
    return {{0, 1, domain.min, extent[0] / columns, columns, 1}};
  }

  const std::optional<Bounds> body = smallest_body(overset, domain.center());
  const Vec3 through = body.value_or(domain).center();
  const bool tiny = body && norm(extent_of(*body)) < norm(extent) / 25;
  const double side = dimension == 3 ? 400 : tiny ? 580 : 720;
  const double pixel_size = pixel_size_for(extent, dimension, side);

  std::vector<Slice> slices{slice_of(domain, 0, 1, through, pixel_size)};
  if (dimension == 3) {
    slices.push_back(slice_of(domain, 0, 2, through, pixel_size));
    slices.push_back(slice_of(domain, 1, 2, through, pixel_size));
  }
  if (tiny) {
    const Vec3 size = extent_of(*body);
    const double reach = 0.7 * std::max(size[0], size[1]) + 1.8 * std::min(size[0], size[1]);
    const Vec3 corner{reach, reach};
    const double height = std::clamp<double>(slices[0].rows - 12, 0.7 * side, side);
    slices.push_back(
        slice_of({through - corner, through + corner}, 0, 1, through, 2 * reach / height));
    slices.back().close_up = true;
  }
  return slices;
}

}  // namespace overwave
