#include "library/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace overwave {

bool is_snapshot_step(std::int64_t step, std::int64_t steps, int snapshots) {
  if (snapshots <= 0) return false;
  if (snapshots >= steps) return true;
  const double interval = static_cast<double>(steps) / snapshots;
  return std::llround(std::round(static_cast<double>(step) / interval) * interval) == step;
}

std::int64_t history_interval(std::int64_t steps, std::int64_t points, double row_cost) {
  constexpr double most_rows = 250;
  constexpr double share_of_run = 0.03;
  // A short run on a small grid may spend this much on its history: some hundredths of a second.
  constexpr double free_point_steps = 5e6;
  const auto length = static_cast<double>(steps);
  const double free_rows = free_point_steps / (static_cast<double>(points) * row_cost);
  const double rows = std::min(most_rows, std::max(share_of_run * length / row_cost, free_rows));
  return std::max<std::int64_t>(1, std::llround(std::ceil(length / std::max(rows, 1.0))));
}

}  // namespace overwave
