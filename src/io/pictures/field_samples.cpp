#include <algorithm>
#include <cmath>

#include "io/pictures/body_sections.hpp"
#include "io/pictures/pictures.hpp"
#include "io/pictures/used_cells.hpp"

namespace overwave {
namespace {

/// The multilinear interpolant in a cell whose corners all lie in `box`.
double interpolate(const Sample& sample, int dimension, const IndexBox& box, const double* values) {
  const auto blend = [&](int axis, const auto& value_at, const double* low, std::int64_t stride) {
    if (axis >= dimension) return value_at(low);
    const double share = sample.fraction[axis];
    return (1 - share) * value_at(low) + share * value_at(low + stride);
  };
  const std::int64_t row = box.extent(0);
  const auto point = [](const double* at) { return *at; };
  const auto line = [&](const double* at) { return blend(0, point, at, 1); };
  const auto face = [&](const double* at) { return blend(1, line, at, row); };
  return blend(2, face, values + box.offset(sample.cell), row * box.extent(1));
}

/// The part of it that comes from the corners in `box`.
double interpolate_part(const Sample& sample, const ComponentGrid& grid, const IndexBox& box,
                        const double* values) {
  double sum = 0, lost = 0;
  for (int corner = 0; corner < 1 << grid.dimension; ++corner) {
    Index3 node = sample.cell;
    double weight = 1;
    for (int axis = 0; axis < grid.dimension; ++axis) {
      const int upper = corner >> axis & 1;
      node[axis] += upper;
      weight *= upper ? sample.fraction[axis] : 1.0 - sample.fraction[axis];
    }
    node = grid.wrapped(node);
    if ((sample.missing >> corner & 1) != 0) {
      lost += weight;
    } else if (box.contains(node)) {
      sum += weight * values[box.offset(node)];
    }
  }
  return sum / std::max(1 - lost, 1e-9);
}

/// A cell beside a body, of which some corners are used, with the bits of the others.
std::optional<std::pair<Index3, int>> partial_cell(const OversetGrid& overset, const Location& at) {
  const ComponentGrid& grid = overset.grids[at.grid];
  Index3 cell{};
  for (int axis = 0; axis < grid.dimension; ++axis)
    cell[axis] = static_cast<int>(std::floor(at.index[axis]));
  int missing = 0;
  for (int corner = 0; corner < 1 << grid.dimension; ++corner) {
    const Index3 node = grid.wrapped(shifted(cell, {corner & 1, corner >> 1 & 1, corner >> 2}));
    if (!grid.nodes.contains(node)) return std::nullopt;
    if (!overset.masks[at.grid].discretisation.contains(node)) missing |= 1 << corner;
  }
  if (missing + 1 == 1 << (1 << grid.dimension)) return std::nullopt;
  return std::pair(cell, missing);
}

}  // namespace

FieldSamples plan_samples(const OversetGrid& overset, const std::vector<Slice>& slices) {
  const pictures::PixelLocator locator(overset);
  FieldSamples plan{slices, std::vector<std::vector<Sample>>(overset.grids.size())};
  for (const Slice& slice : plan.slices) {
    std::vector<Sample> samples(slice.pixels());
    std::vector<int> donors(slice.pixels(), -1);
    const std::vector<char> solid = pictures::solid_pixels(overset, slice);
    locator.for_each_pixel(slice, [&](int pixel, const std::vector<pictures::Hit>& hits) {
      if (!solid.empty() && solid[pixel] != 0) return;
      const auto take = [&](const Location& location, const Index3& cell, int missing) {
        donors[pixel] = location.grid;
        samples[pixel] = {plan.pixels + pixel, cell, {}, missing};
        for (int axis = 0; axis < overset.dimension; ++axis) {
          samples[pixel].fraction[axis] =
              static_cast<float>(std::clamp(location.index[axis] - cell[axis], 0.0, 1.0));
        }
      };
      for (const auto& [location, cell, rates] : hits) {
        if (cell) return take(location, *cell, 0);
      }
      if (solid.empty() || hits.empty()) return;
      if (const auto partial = partial_cell(overset, hits.front().location))
        take(hits.front().location, partial->first, partial->second);
    });
    std::vector<std::size_t> counts(plan.of_grid.size());
    for (const int donor : donors) {
      if (donor >= 0) ++counts[donor];
    }
    for (std::size_t grid = 0; grid < counts.size(); ++grid) {
      plan.of_grid[grid].reserve(plan.of_grid[grid].size() + counts[grid]);
    }
    for (int pixel = 0; pixel < slice.pixels(); ++pixel) {
      if (donors[pixel] >= 0) plan.of_grid[donors[pixel]].push_back(samples[pixel]);
    }
    plan.pixels += slice.pixels();
  }
  return plan;
}

void add_patch(const OversetGrid& overset, const FieldSamples& samples, int grid,
               const IndexBox& box, const double* values, std::vector<double>& pixels) {
  const ComponentGrid& component = overset.grids[grid];
  const int slowest = overset.dimension - 1;
  IndexBox whole_cells = box;
  for (int axis = 0; axis < overset.dimension; ++axis) --whole_cells.hi[axis];
  for (const Sample& sample : samples.of_grid[grid]) {
    // A grid may come in many thin slabs, each of which misses most samples.
    const int layer = sample.cell[slowest];
    const bool on_seam =
        layer < component.nodes.lo[slowest] || layer + 1 >= component.nodes.hi[slowest];
    if (!on_seam && (layer + 1 < box.lo[slowest] || layer >= box.hi[slowest])) continue;
    pixels[sample.pixel] += whole_cells.contains(sample.cell) && sample.missing == 0
                                ? interpolate(sample, overset.dimension, box, values)
                                : interpolate_part(sample, component, box, values);
  }
}

std::optional<std::vector<Slice>> move_blank_slices(const FieldSamples& samples,
                                                    const std::vector<double>& pixels,
                                                    const Peak& peak) {
  constexpr double faint = 0.03;
  std::vector<Slice> slices = samples.slices;
  Vec3 middle, extent;
  for (const Slice& slice : slices) {
    if (slice.close_up) continue;
    for (const auto& [axis, count] :
         {std::pair{slice.across, slice.columns}, {slice.up, slice.rows}}) {
      extent[axis] = count * slice.pixel_size;
      middle[axis] = slice.corner[axis] + extent[axis] / 2;
    }
  }
  bool moved = false;
  auto first = pixels.begin();
  for (Slice& slice : slices) {
    const auto last = first + slice.pixels();
    if (!slice.close_up &&
        std::all_of(first, last, [&](double u) { return std::abs(u) < faint * peak.size; })) {
      // A plane through a peak on a curved wall might only graze the domain.
      const int axis = slice.normal();
      slice.corner[axis] = std::clamp(peak.position[axis], middle[axis] - 0.4 * extent[axis],
                                      middle[axis] + 0.4 * extent[axis]);
      moved = true;
    }
    first = last;
  }
  return moved ? std::optional(slices) : std::nullopt;
}

}  // namespace overwave
