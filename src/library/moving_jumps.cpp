#include "library/moving_jumps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "geometry/absorbing_layer.hpp"
#include "overset/bounds.hpp"
#include "overset/grid_finder.hpp"
#include "physics/chunked_function.hpp"

namespace overwave {
namespace {

/// A stretch of nodes that this rank steps, of at most `chunk_points`.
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
    for (Span span : nodes.spans()) {
      for (const int end = span.end; span.begin < end; span.begin = span.end) {
        span.end = std::min(end, span.begin + chunk_points);
        rows.push_back({&grid, span});
      }
    }
  }
  return rows;
}

/// The values of u at the nodes of a row, at both ends of an interval of time round t = 0.
class Brackets {
 public:
  /// Each interval reaches as far to either side as a wave takes to cross the node's cell. Cells
  /// and speeds are looked up at every few nodes only.
  void start(const ChunkedFunction& u, const NodeRow& row, const Medium& medium) {
    constexpr int nodes_alike = 8;
    points_.count = row.span.length();
    double crossing = 0;
    for (int n = 0; n < points_.count; ++n) {
      const Vec3 index = to_vec3({row.span.begin + n, row.span.j, row.span.k});
      const Vec3 x = row.grid->position(index);
      if (n % nodes_alike == 0) crossing = cell_size(*row.grid, index) / medium.speed_at(x);
      points_.set_position(n, x);
      times_[0][n] = -crossing;
      times_[1][n] = crossing;
    }
    for (const int end : {0, 1}) {
      points_.t = times_[end];
      u.evaluate(points_, values_[end]);
    }
  }

  /// Widens a range to hold the finite values, and returns the largest finite change.
  double survey(double& low, double& high) const {
    double largest = 0, least = low, most = high;
#pragma omp simd reduction(max : largest, most) reduction(min : least)
    for (int n = 0; n < points_.count; ++n) {
      const double before = values_[0][n], after = values_[1][n];
      const double size = std::abs(after - before);
      const bool finite = size < HUGE_VAL;
      largest = std::max(largest, finite ? size : 0);
      least = std::min(least, finite ? std::min(before, after) : HUGE_VAL);
      most = std::max(most, finite ? std::max(before, after) : -HUGE_VAL);
    }
    low = least;
    high = most;
    return largest;
  }

  /// Follows the larger change of u by bisection, down to a 1024th of each interval, and drops a
  /// node once its change is no more than `least`. The shortest wave of a grid would keep 0.3% of
  /// its range. Returns whether a node is left.
  bool narrow(const ChunkedFunction& u, double least) {
    constexpr int halvings = 10;
    TimedPlaces::Numbers middle;
    for (int done = 0; drop_up_to(least) && done < halvings; ++done) {
      for (int n = 0; n < points_.count; ++n) points_.t[n] = (times_[0][n] + times_[1][n]) / 2;
      u.evaluate(points_, middle);
      for (int n = 0; n < points_.count; ++n) {
        const int end =
            std::abs(middle[n] - values_[0][n]) > std::abs(values_[1][n] - middle[n]) ? 1 : 0;
        times_[end][n] = points_.t[n];
        values_[end][n] = middle[n];
      }
    }
    return points_.count > 0;
  }

  Vec3 position(int n) const { return points_.position(n); }
  double change(int n) const { return std::abs(values_[1][n] - values_[0][n]); }

 private:
  bool drop_up_to(double least) {
    int kept = 0;
    for (int n = 0; n < points_.count; ++n) {
      if (!(change(n) > least && std::isfinite(change(n)))) continue;
      points_.set_position(kept, position(n));
      for (const int end : {0, 1}) {
        times_[end][kept] = times_[end][n];
        values_[end][kept] = values_[end][n];
      }
      ++kept;
    }
    points_.count = kept;
    return kept > 0;
  }

  TimedPlaces points_;
  std::array<TimedPlaces::Numbers, 2> times_{}, values_{};
};

}  // namespace

void refuse_moving_jumps(const FunctionPtr& u, const Discretisation& discrete,
                         const Communicator& world) {
  if (u->frequency()) return;
  const ChunkedFunction chunked(u);
  const Medium& medium = discrete.problem.medium;
  const std::vector<NodeRow> rows = own_rows(discrete, world.rank());
  std::vector<double> changes(rows.size());
  double high = -HUGE_VAL;
  double low = HUGE_VAL;
  Brackets brackets;
#pragma omp parallel for schedule(dynamic, 16) firstprivate(brackets) reduction(max     \
                                                                                : high) \
    reduction(min                                                                       \
              : low)
  for (std::size_t n = 0; n < rows.size(); ++n) {
    brackets.start(chunked, rows[n], medium);
    changes[n] = brackets.survey(low, high);
  }
  high = world.max(high);
  low = -world.max(-low);
  // A jump counts from a hundredth of the range, which is at least a thousandth of the values'
  // size.
  const double least = 0.01 * std::max(high - low, 1e-3 * std::max(std::abs(high), std::abs(low)));

  std::size_t first = rows.size();
#pragma omp parallel for schedule(dynamic, 16) firstprivate(brackets) reduction(min : first)
  for (std::size_t n = 0; n < rows.size(); ++n) {
    if (n > first || !(changes[n] > least)) continue;
    brackets.start(chunked, rows[n], medium);
    if (brackets.narrow(chunked, least)) first = n;
  }
  world.together([&] {
    if (first == rows.size()) return;
    brackets.start(chunked, rows[first], medium);
    brackets.narrow(chunked, least);
    throw InputError(
        u->origin(),
        fmt::format("it has a moving jump of {:.2g} near {}, so its time derivative cannot serve "
                    "as the initial velocity",
                    brackets.change(0),
                    describe_position(brackets.position(0), discrete.overset.dimension)),
        "Spread the jump over a few cells, as with tanh, or give initial.ut.");
  });
}

}  // namespace overwave
