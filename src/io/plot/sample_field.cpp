#include <algorithm>
#include <cmath>
#include <limits>

#include "core/names.hpp"
#include "discrete/node_roles.hpp"
#include "io/plot/stored_result.hpp"
#include "overset/grid_finder.hpp"
#include "overwave/error.hpp"
#include "overwave/results.hpp"

namespace overwave {
namespace {

ComponentGrid geometry_of(const ResultGrid& stored) {
  ComponentGrid grid;
  grid.name = stored.name;
  grid.dimension = stored.dimension;
  grid.nodes = {{}, stored.extent};
  const auto count = static_cast<std::size_t>(grid.nodes.size());
  bool sound =
      stored.mask.size() == count && (stored.points.empty() || stored.points.size() == 3 * count);
  if (stored.points.empty()) {
    Vec3 spacing(1, 1, 1);
    std::copy_n(stored.spacing.begin(), grid.dimension, spacing.begin());
    grid.mapping = lattice_mapping({stored.origin[0], stored.origin[1], stored.origin[2]}, spacing);
  } else if (sound) {
    NodeTable table{grid.dimension, grid.nodes, {}, {}};
    for (std::size_t n = 0; n < count; ++n)
      table.points.emplace_back(stored.points[3 * n], stored.points[3 * n + 1],
                                stored.points[3 * n + 2]);
    sound = take_points(table, grid);
  }
  if (!sound)
    throw InputError("", "the arrays of " + in_quotes(grid.name) + " are not those of a grid", "");
  return grid;
}

/// A block of used nodes. The lower its cost, the wider it is and the nearer the point to its
/// middle.
struct UsedBlock {
  double cost = HUGE_VAL, value = std::numeric_limits<double>::quiet_NaN();
};

/// Beside the wall of a cut body, a block may have to end up to a cell short of the point.
void find_block(const ComponentGrid& grid, const ResultGrid& stored,
                const std::vector<double>& values, const Vec3& index, UsedBlock& best) {
  const int d = grid.dimension;
  const IndexBox all{{}, stored.extent};
  const auto is_used = [&](const Index3& node) {
    return all.contains(grid.wrapped(node)) && stored.mask[all.offset(grid.wrapped(node))] != 0;
  };
  IndexBox cell{{}, {1, 1, 1}};
  for (int k = 0; k < d; ++k) {
    if (!grid.periodic[k] &&
        !(index[k] > -wall_tolerance && index[k] < stored.extent[k] - 1 + wall_tolerance))
      return;
    cell.lo[k] = static_cast<int>(std::floor(index[k] + 1e-9));
    cell.hi[k] = cell.lo[k] + 2;
  }
  bool touched = false;
  for_each_node(cell, [&](const Index3& node) { touched = touched || is_used(node); });
  for (const int width : {5, 3, 2, 1}) {
    const auto try_block = [&](const Index3& corner) {
      const Vec3 within = index - to_vec3(corner);
      double cost = 100.0 * (5 - width), sum = 0;
      for (int k = 0; k < d; ++k) cost += std::pow(within[k] - (width - 1) / 2.0, 2);
      if (cost >= best.cost) return;
      bool whole = true;
      for_each_block_weight(d, within, width, [&](const Index3& n, double weight) {
        const Index3 node = shifted(corner, n);
        whole = whole && is_used(node);
        if (whole) sum += weight * values[all.offset(grid.wrapped(node))];
      });
      if (whole) best = {cost, sum};
    };
    if (!touched) return;
    Index3 centred{};
    IndexBox corners = cell;
    for (int k = 0; k < d; ++k) {
      centred[k] = static_cast<int>(std::lround(index[k] - (width - 1) / 2.0));
      corners.lo[k] -= width - 1;
    }
    try_block(centred);
    if (best.cost <= 100.0 * (5 - width) + d / 4.0) return;
    for_each_node(corners, try_block);
  }
}

}  // namespace

std::vector<double> sample_field(const std::vector<ResultGrid>& grids, const std::string& field,
                                 const std::vector<std::array<double, 3>>& points) {
  std::vector<ComponentGrid> geometry;
  for (const ResultGrid& grid : grids) {
    const auto found = grid.fields.find(field);
    if (found == grid.fields.end() || found->second.size() != grid.mask.size())
      throw InputError("", "grid " + in_quotes(grid.name) + " has no field " + in_quotes(field),
                       "");
    geometry.push_back(geometry_of(grid));
  }
  const GridFinder finder(geometry, {});
  std::vector<double> samples(points.size());
#pragma omp parallel for schedule(dynamic, 256) if (points.size() > 1000)
  for (std::size_t n = 0; n < points.size(); ++n) {
    std::vector<Location> found;
    finder.locate({points[n][0], points[n][1], points[n][2]}, found);
    UsedBlock best;
    for (const auto& [number, index] : found)
      find_block(geometry[number], grids[number], grids[number].fields.at(field), index, best);
    samples[n] = best.value;
  }
  return samples;
}

}  // namespace overwave
