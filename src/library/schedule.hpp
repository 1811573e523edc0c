// The steps at which a run records. They depend on the problem alone, never on the rank count,
// the clock or a restart.
#pragma once

#include <cstdint>

namespace overwave {

/// Step 0, and the nearest step to each of `snapshots` evenly spread times.
bool is_snapshot_step(std::int64_t step, std::int64_t steps, int snapshots);

/// The steps between rows of the history, when a row costs as much as `row_cost` steps.
std::int64_t history_interval(std::int64_t steps, std::int64_t points, double row_cost);

}  // namespace overwave
