// The measurements. Each is collective, and fills a row's points, seconds, bytes and error.
#pragma once

#include <functional>

#include "overwave/bench.hpp"
#include "parallel/communicator.hpp"

namespace overwave::benchmarks {

struct Setting {
  int dimension, order;
  std::int64_t size;
  bool single;
  double seconds;
  Communicator world;

  double word() const { return single ? 4 : 8; }
  /// For a kernel against the same sums done plainly, on data of size 1.
  double rounding() const { return single ? 1e-4 : 1e-11; }
};

/// The seconds that a call takes on the slowest rank: the best of a few batches.
double time_calls(const Setting& setting, const std::function<void()>& call);

/// The same for work that adds its own time to a clock.
double time_calls(const Setting& setting, const std::function<void()>& call,
                  const std::function<double()>& clock);

BenchRow memory_stream(const Setting& setting);
BenchRow box_stencil(const Setting& setting);
BenchRow curved_stencil(const Setting& setting);
BenchRow upwind_correction(const Setting& setting);
BenchRow sparse_product(const Setting& setting);

BenchRow interpolation(const Setting& setting);
BenchRow wall_closure(const Setting& setting);

BenchRow direct_solve(const Setting& setting);
BenchRow krylov_solve(const Setting& setting);
BenchRow default_step(const Setting& setting);
BenchRow damped_step(const Setting& setting);
BenchRow curved_step(const Setting& setting);

/// The words that the explicit update of a curved point reads and writes.
inline int curved_words(const Setting& setting) {
  const int coefficients = 2 * setting.dimension;
  return setting.order == 2 ? coefficients + 3 : 2 * coefficients + 6;
}

}  // namespace overwave::benchmarks
