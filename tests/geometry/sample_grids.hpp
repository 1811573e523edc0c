// Node tables computed from formulas.
#pragma once

#include <cmath>

#include "geometry/node_table.hpp"

namespace overwave::sample_grids {

/// `place` takes a node's indices.
template <class Place>
NodeTable tabulate(const Index3& lines, Place place, const std::array<bool, 3>& periodic = {}) {
  NodeTable table{lines[2] > 1 ? 3 : 2, {{}, lines}, periodic, {}};
  for_each_node(table.nodes, [&](const Index3& i) { table.points.push_back(place(to_vec3(i))); });
  return table;
}

/// A wavy ring with skewed, curved spokes; `turn` and `out` run from 0 to 1.
inline Vec3 wavy_ring(double turn, double out) {
  const double angle = 2 * pi * turn + 0.2 * out;
  const double radius = (0.5 + 0.05 * std::cos(6 * pi * turn)) * std::exp(0.55 * out);
  return {radius * std::cos(angle), radius * std::sin(angle)};
}

}  // namespace overwave::sample_grids
