#include "io/pictures/used_cells.hpp"

#include <array>
#include <atomic>
#include <cmath>

namespace overwave::pictures {
namespace {

/// How fast each index changes within the slice, per pixel: grad(i_k) is the k-th dual vector.
Vec3 index_rates(const Frame& tangents, const Slice& slice) {
  const double volume = std::abs(dot(tangents[0], cross(tangents[1], tangents[2])));
  Vec3 rates;
  for (int axis = 0; axis < 3; ++axis) {
    Vec3 dual = cross(tangents[(axis + 1) % 3], tangents[(axis + 2) % 3]);
    dual[slice.normal()] = 0;
    rates[axis] = norm(dual) / volume * slice.pixel_size;
  }
  return rates;
}

/// The nearest drawn line: every `stride`-th one, and those that end the grid.
double nearest_line(const ComponentGrid& grid, int axis, double index, double stride) {
  const double first = grid.nodes.lo[axis], last = first + grid.cells(axis);
  double line = std::floor(index / stride + 0.5) * stride;
  for (const double end : {first, last}) {
    if (std::abs(end - index) < std::abs(line - index)) line = end;
  }
  return line;
}

struct Shade {
  double cover = 0;
  bool thinned = false;
};

Shade shade_at(const OversetGrid& overset, const PixelLocator& locator, const Slice& slice,
               const Hit& hit) {
  const Location& location = hit.location;
  constexpr double tint = 0.07, parallel_to_slice = 1e-6;
  const ComponentGrid& grid = overset.grids[location.grid];
  const bool used = hit.cell.has_value();
  const Vec3 rates =
      hit.rates ? *hit.rates : index_rates(grid.mapping->tangents(location.index), slice);
  Shade shade{used ? tint : 0};
  for (int axis = 0; axis < overset.dimension; ++axis) {
    if (!std::isfinite(rates[axis]) || rates[axis] < parallel_to_slice) continue;
    double stride = 1;
    if (rates[axis] * least_gap > 1) {
      while (stride < 1.4 * least_gap * rates[axis]) stride *= 2;
      shade.thinned = used;
    }
    Location on_line = location;
    on_line.index[axis] = nearest_line(grid, axis, location.index[axis], stride);
    const double cover = 1 - std::abs(on_line.index[axis] - location.index[axis]) / rates[axis];
    // The line that borders a hole is half outside the used cells.
    if (cover > 0 && (used || locator.cell_at(on_line))) {
      shade.cover += (1 - shade.cover) * 0.85 * cover;
    }
  }
  return shade;
}

}  // namespace

// Paul Tol's schemes, which readers with any colour vision can tell apart.
Colour family_colour(int family) {
  constexpr std::array codes{0x4477aa, 0xcc3311, 0x228833, 0xaa3377,
                             0xee7733, 0x009988, 0x332288, 0x999933};
  // The first is the background's, which every other grid overlaps.
  return Colour::hex(codes[family == 0 ? 0 : 1 + (family - 1) % (codes.size() - 1)]);
}

GridLines shade_grid_lines(const OversetGrid& overset, const PixelLocator& locator,
                           const Slice& slice) {
  std::vector<std::uint32_t> colours(slice.pixels());
  std::atomic<bool> thinned{false};
  locator.for_each_pixel(slice, [&](int pixel, const std::vector<Hit>& hits) {
    Colour colour = paper;
    for (auto hit = hits.rbegin(); hit != hits.rend(); ++hit) {
      const Shade shade = shade_at(overset, locator, slice, *hit);
      colour = mix(colour, family_colour(overset.grids[hit->location.grid].family), shade.cover);
      if (shade.thinned && !thinned) thinned = true;
    }
    colours[pixel] = colour.packed();
  });
  return {std::move(colours), thinned};
}

}  // namespace overwave::pictures
