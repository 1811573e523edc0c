// Checks a kernel's answer at a few points.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>

#include "discrete/device/device_grid.hpp"
#include "kernels/measures.hpp"

namespace overwave::benchmarks {

using Expected = std::function<double(const StoredPatch& patch, const Index3& node)>;

/// The largest difference over all ranks, at the ends and middles of some of the region's rows.
inline double sampled_error(const DeviceGrid& grid, const Region& region, const AnyField& field,
                            const Expected& expected, const Communicator& world) {
  double error = 0;
  for (std::size_t n = 0; n < region.sets.size(); ++n) {
    const StoredPatch& patch = grid.layout.patches()[n];
    const std::vector<Span>& spans = region.sets[n].spans();
    for (std::size_t row = 0; row < spans.size(); row += 1 + spans.size() / 37) {
      for (const int along : {0, spans[row].length() / 2, spans[row].length() - 1}) {
        const Index3 node = shifted(spans[row].first(), 0, along);
        double value = 0;
        grid.read(field, patch, {node, {node[0] + 1, node[1] + 1, node[2] + 1}}, &value);
        error = std::max(error, magnitude(value - expected(patch, node)));
      }
    }
  }
  return world.max(error);
}

inline std::int64_t count_points(const Region& region, const Communicator& world) {
  return std::llround(world.sum(static_cast<double>(region.size())));
}

}  // namespace overwave::benchmarks
