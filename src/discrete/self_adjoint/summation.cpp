#include "discrete/self_adjoint/summation.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "core/weights.hpp"

namespace overwave {
namespace {

constexpr int no_wall = 1 << 30;
constexpr int closed_rows = 4, closed_columns = 6;

constexpr std::array<double, closed_rows> wall_weights{17. / 48, 59. / 48, 43. / 48, 49. / 48};

constexpr std::array<std::array<double, closed_columns>, closed_rows> wall_differences{{
    {-24. / 17, 59. / 34, -4. / 17, -3. / 34, 0, 0},
    {-1. / 2, 0, 1. / 2, 0, 0, 0},
    {4. / 43, -59. / 86, 0, 59. / 86, -4. / 43, 0},
    {3. / 98, 0, -59. / 98, 0, 32. / 49, -4. / 49},
}};

/// What products of the first three third differences add to the energy, so that the second
/// derivative of a cubic is exact at the wall.
constexpr std::array<std::array<double, 3>, 3> end_block{{
    {11639. / 286552, 3625. / 303408, -1. / 392},
    {3625. / 303408, 415. / 151704, -5. / 7056},
    {-1. / 392, -5. / 7056, 1. / 7056},
}};

/// The weight of node n, counted from the first, in an undivided difference of this order.
double difference_weight(int power, int n) {
  double weight = n < 0 || n > power ? 0 : 1;
  for (int m = 0; m < n; ++m) weight *= (m - power) / (m + 1.0);
  return weight;
}

}  // namespace

SummationAxis::SummationAxis(const ComponentGrid& grid, int axis, int order) : order_(order) {
  for (const int side : {0, 1})
    ends_[side] =
        grid.wall(axis, side) != nullptr ? grid.nodes.end(axis, side) : (2 * side - 1) * no_wall;
}

double SummationAxis::weight(int line) const {
  const int inside = std::min(depth(0, line), depth(1, line));
  if (order_ == 2) return inside == 0 ? 0.5 : 1;
  return inside >= 0 && inside < closed_rows ? wall_weights[inside] : 1;
}

double SummationAxis::first(int row, int column) const {
  for (const int side : {0, 1}) {
    const int from = depth(side, row), to = depth(side, column);
    const double sign = 1 - 2 * side;
    if (from < 0 || to < 0) return 0;
    if (order_ == 2 && from == 0) return -sign * difference_weight(1, to);
    if (order_ == 4 && from < closed_rows)
      return to < closed_columns ? sign * wall_differences[from][to] : 0;
  }
  static constexpr auto narrow = centred_weights<2>(1);
  static constexpr auto wide = centred_weights<4>(1);
  const int away = std::abs(column - row);
  if (away == 0 || away > order_ / 2) return 0;
  return (column > row ? 1 : -1) * (order_ == 2 ? narrow.of[away] : wide.of[away]);
}

SummationAxis::Row SummationAxis::squared_difference(int line, int power,
                                                     const LineValue& b) const {
  Row row{};
  for (int start = line - power; start <= line; ++start) {
    if (!fits(start, power)) continue;
    const double share = difference_weight(power, line - start) *
                         (b(start + power / 2) + b(start + (power + 1) / 2)) / 2;
    for (int n = 0; n <= power; ++n)
      row[reach + start + n - line] += share * difference_weight(power, n);
  }
  return row;
}

void SummationAxis::add_end_block(int side, int line, const LineValue& b, Row& row) const {
  const int own = depth(side, line);
  if (own >= closed_columns) return;
  const auto at = [&](int inside) { return ends_[side] + (1 - 2 * side) * inside; };
  std::array<double, 3> roots{};
  for (int n = 0; n < 3; ++n) roots[n] = std::sqrt((b(at(n + 1)) + b(at(n + 2))) / 2);
  for (int m = 0; m < 3; ++m) {
    for (int n = 0; n < 3; ++n) {
      const double share = difference_weight(3, own - m) * roots[m] * end_block[m][n] * roots[n];
      for (int k = 0; k <= 3; ++k) row[reach + at(n + k) - line] += share * difference_weight(3, k);
    }
  }
}

SummationAxis::Row SummationAxis::energy(int line, const LineValue& b) const {
  if (order_ == 2) return squared_difference(line, 1, b);
  // D^T H b D, and the squares of higher differences that cancel its outer weights.
  Row row = squared_difference(line, 3, b);
  const Row fourth = squared_difference(line, 4, b);
  for (std::size_t n = 0; n < row.size(); ++n) row[n] = row[n] / 18 + fourth[n] / 144;
  for (int middle = line - 3; middle <= line + 3; ++middle) {
    const double own = first(middle, line);
    if (own == 0) continue;
    const double share = own * weight(middle) * b(middle);
    for (int by = -reach; by <= reach; ++by) row[reach + by] += share * first(middle, line + by);
  }
  for (const int side : {0, 1}) add_end_block(side, line, b, row);
  for (int by = -reach; by <= reach; ++by) {
    const auto in_closure = [&](int side) {
      return std::max(depth(side, line), depth(side, line + by)) < closed_columns;
    };
    if (std::abs(by) > 2 && !in_closure(0) && !in_closure(1)) row[reach + by] = 0;
  }
  return row;
}

}  // namespace overwave
