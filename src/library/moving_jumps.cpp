#include "library/moving_jumps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "geometry/absorbing_layer.hpp"
#include "overset/bounds.hpp"
#include "overset/grid_finder.hpp"

namespace overwave {
namespace {

/// A stretch of nodes that this rank steps.
struct NodeRow {
  const DiscreteGrid* grid;
  Span span;
};

std::vector<NodeRow> own_rows(const Discretisation& discrete, int rank) {
  std::vector<NodeRow> rows;
  for (const Patch& patch : discrete.partition.patches) {
    if (patch.rank != rank) continue;
    const DiscreteGrid& grid = discrete.grids[patch.grid];
    const IndexSet nodes = discrete.overset.masks[patch.grid].discretisation.clipped(
        intersection(patch.nodes, stated_nodes(grid)));
    for (const Span& span : nodes.spans()) rows.push_back({&grid, span});
  }
  return rows;
}

/// Calls visit(x, time) at the nodes of a row, with the time in which a wave crosses the cell at x.
/// Cells and speeds are looked up at every few nodes only.
template <class Visit>
void along_row(const NodeRow& row, const Medium& medium, int stride, const Visit& visit) {
  constexpr int nodes_alike = 8;
  double crossing = 0;
  for (int n = 0; n < row.span.length(); n += stride) {
    const Index3 node = shifted(row.span.first(), 0, n);
    const Vec3 x = row.grid->position(node);
    if (n % nodes_alike == 0) crossing = cell_size(*row.grid, to_vec3(node)) / medium.speed_at(x);
    visit(x, crossing);
  }
}

/// The range of the values that u takes about t = 0, but no less than a thousandth of their size.
double range_of(const Function& u, const std::vector<NodeRow>& rows, const Medium& medium,
                const Communicator& world) {
  double high = -HUGE_VAL;
  double low = HUGE_VAL;
#pragma omp parallel for schedule(dynamic, 16) reduction(max : high) reduction(min : low)
  for (auto row = rows.begin(); row < rows.end(); ++row) {
    along_row(*row, medium, 2, [&](const Vec3& x, double crossing) {
      for (const double t : {-crossing, crossing}) {
        const double value = u.value(x, {}, t);
        if (!std::isfinite(value)) continue;
        high = std::max(high, value);
        low = std::min(low, value);
      }
    });
  }
  high = world.max(high);
  low = -world.max(-low);
  return std::max(high - low, 1e-3 * std::max(std::abs(high), std::abs(low)));
}

/// Follows the larger change of u by bisection, from the times -crossing and crossing down to a
/// 512th of `crossing`. Returns the change that is left, or zero once it is no more than `least`.
/// The shortest wave of a grid would keep 0.3% of its range.
double sudden_change(const Function& u, const Vec3& x, double crossing, double least) {
  constexpr int halvings = 10;
  std::array<double, 2> times{-crossing, crossing};
  std::array<double, 2> values{u.value(x, {}, times[0]), u.value(x, {}, times[1])};
  for (int n = 0;; ++n) {
    const double change = std::abs(values[1] - values[0]);
    if (!(change > least && std::isfinite(change))) return 0;
    if (n == halvings) return change;
    const double middle = (times[0] + times[1]) / 2;
    const double value = u.value(x, {}, middle);
    const int end = std::abs(value - values[0]) > std::abs(values[1] - value) ? 1 : 0;
    times[end] = middle;
    values[end] = value;
  }
}

}  // namespace

void refuse_moving_jumps(const Function& u, const Discretisation& discrete,
                         const Communicator& world) {
  if (u.frequency()) return;
  const Medium& medium = discrete.problem.medium;
  const std::vector<NodeRow> rows = own_rows(discrete, world.rank());
  const double least = 0.01 * range_of(u, rows, medium, world);
  std::size_t first = rows.size();
#pragma omp parallel for schedule(dynamic, 16) reduction(min : first)
  for (std::size_t n = 0; n < rows.size(); ++n) {
    along_row(rows[n], medium, 1, [&](const Vec3& x, double crossing) {
      if (n < first && sudden_change(u, x, crossing, least) > 0) first = n;
    });
  }
  world.together([&] {
    if (first == rows.size()) return;
    along_row(rows[first], medium, 1, [&](const Vec3& x, double crossing) {
      const double jump = sudden_change(u, x, crossing, least);
      if (jump == 0) return;
      throw InputError(
          u.origin(),
          fmt::format("it has a moving jump of {:.2g} near {}, so its time derivative cannot serve "
                      "as the initial velocity",
                      jump, describe_position(x, discrete.overset.dimension)),
          "Spread the jump over a few cells, as with tanh, or give initial.ut.");
    });
  });
}

}  // namespace overwave
