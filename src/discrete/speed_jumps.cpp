#include "discrete/speed_jumps.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>
#include <vector>

#include "geometry/absorbing_layer.hpp"
#include "overset/reach.hpp"

namespace overwave {
namespace {

/// The speed that gives the mean of 1 / c^2 under a node's hat function.
double mean_speed(const DiscreteGrid& grid, const Index3& node) {
  // A Fibonacci-like lattice rule: along each axis, the samples have evenly spread quantiles.
  constexpr int samples = 233;
  constexpr Index3 generator{1, 144, 61};
  double sum = 0;
  int count = 0;
  for (int n = 0; n < samples; ++n) {
    Vec3 index = to_vec3(node);
    for (int k = 0; k < grid.dimension; ++k) {
      const double quantile = (2 * (n * generator[k] % samples) + 1.0) / samples - 1;
      double offset = std::copysign(1 - std::sqrt(1 - std::abs(quantile)), quantile);
      const int side = offset < 0 ? 0 : 1;
      if (!grid.periodic[k] && node[k] == grid.nodes.end(k, side)) offset = -offset;
      index[k] += offset;
    }
    const double speed = grid.relative_speed->value(grid.position(index), {}, 0);
    if (!(speed > 0 && std::isfinite(speed))) continue;
    sum += 1 / (speed * speed);
    ++count;
  }
  return std::sqrt(count > 0 ? count / sum : squared_speed(grid, node));
}

}  // namespace

IndexSet jumps_among(const DiscreteGrid& grid, const IndexSet& nodes) {
  constexpr double least_jump = 0.02;
  const auto log_speed = [&](const Index3& node) {
    return std::log(squared_speed(grid, node)) / 2;
  };
  std::vector<Index3> jumps;
  for_each_node(nodes, [&](const Index3& node) {
    const double here = log_speed(node);
    for (int axis = 0; axis < grid.dimension; ++axis) {
      const auto at = [&](int by) { return log_speed(shifted(node, axis, by)); };
      if (!grid.periodic[axis] && node[axis] == grid.nodes.end(axis, 1)) continue;
      const double rise = at(1) - here;
      // The third difference is twice the rise at a jump, and far less where the speed is resolved.
      if (std::abs(rise) > least_jump && std::abs(at(2) - at(-1) - 3 * rise) > 2 * least_jump)
        jumps.insert(jumps.end(), {node, grid.wrapped(shifted(node, axis, 1))});
    }
  });
  return IndexSet(jumps) & nodes;
}

void average_jumps(DiscreteGrid& grid, const GridMask& mask) {
  constexpr int overlap_width = 8;
  if (!grid.relative_speed) return;
  const IndexSet used = (mask.discretisation | mask.fringe).clipped(stated_nodes(grid));
  const IndexSet near = within_grid(grid, cube_reach(grid, mask.fringe, overlap_width)) & used;
  const IndexSet jumps = within_grid(grid, cube_reach(grid, jumps_among(grid, near), 1)) & used;
  if (jumps.empty()) return;
  const auto key = [](const Vec3& x) { return std::array{x[0], x[1], x[2]}; };
  std::map<std::array<double, 3>, double> means;  // by the position of the node
  for_each_node(
      jumps, [&](const Index3& node) { means[key(grid.position(node))] = mean_speed(grid, node); });
  const FunctionPtr sampled = grid.relative_speed;
  grid.row_speeds = nullptr;
  grid.relative_speed = harmonic_function(
      [key, sampled, means = std::move(means)](const Vec3& x, const Vec3&) {
        const auto mean = means.find(key(x));
        return mean != means.end() ? mean->second : sampled->value(x, {}, 0);
      },
      0, sampled->origin());
}

}  // namespace overwave
