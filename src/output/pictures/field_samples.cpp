#include <algorithm>

#include "output/pictures/pictures.hpp"
#include "output/pictures/used_cells.hpp"

namespace overwave {

FieldSamples plan_samples(const OversetGrid& overset) {
  const pictures::PixelLocator locator(overset);
  FieldSamples plan{choose_slices(overset), std::vector<std::vector<Sample>>(overset.grids.size())};
  for (const Slice& slice : plan.slices) {
    std::vector<Sample> samples(slice.pixels());
    std::vector<int> donors(slice.pixels(), -1);
    locator.for_each_pixel(slice, [&](int pixel, const std::vector<Location>& found) {
      for (const Location& location : found) {
        const std::optional<Index3> cell = locator.cell_at(location);
        if (!cell) continue;
        donors[pixel] = location.grid;
        samples[pixel] = {plan.pixels + pixel, *cell, {}};
        for (int axis = 0; axis < overset.dimension; ++axis) {
          samples[pixel].fraction[axis] =
              static_cast<float>(std::clamp(location.index[axis] - (*cell)[axis], 0.0, 1.0));
        }
        return;
      }
    });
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
  for (const Sample& sample : samples.of_grid[grid]) {
    // A grid may come in many thin slabs, each of which misses most samples.
    const int layer = sample.cell[slowest];
    if (!component.periodic[slowest] && (layer < box.lo[slowest] - 1 || layer >= box.hi[slowest])) {
      continue;
    }
    for (int corner = 0; corner < 1 << overset.dimension; ++corner) {
      Index3 node = sample.cell;
      double weight = 1;
      for (int axis = 0; axis < overset.dimension; ++axis) {
        const int upper = corner >> axis & 1;
        node[axis] += upper;
        weight *= upper ? sample.fraction[axis] : 1.0 - sample.fraction[axis];
      }
      node = component.wrapped(node);
      if (box.contains(node)) pixels[sample.pixel] += weight * values[box.offset(node)];
    }
  }
}

}  // namespace overwave
