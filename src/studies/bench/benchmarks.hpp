// The measurements, and the problems that they time. Each measurement is collective, and fills a
// row's points, seconds, bytes and error. A wave is the exact solution of each problem.
#pragma once

#include <functional>

#include "overwave/bench.hpp"
#include "physics/exact/waves.hpp"
#include "time/discretise.hpp"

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

enum class Scene {
  box,
  driven_box,  ///< whose walls take the wave as data
  body,        ///< in 2D, a box round a small body with an implicit grid; in 3D, the box alone
  ring,        ///< between two walls; in 3D a cylindrical shell
  two_boxes,   ///< that overlap
  blocks       ///< a box round an array of small implicit ones
};

/// The wave's phase across the longest cell is about this, or less.
inline constexpr double cell_phase = 0.2;

/// Of about the setting's size. Lengths are in cells.
Problem scene_problem(Scene scene, const Setting& setting, Stepping stepping = Stepping::spie);

/// Makes this wave the exact solution, the initial data, and the data of the walls that have any.
void set_wave(Problem& problem, Wave wave);

/// What the scheme may miss the wave by, after a few steps or in one use of the constraints.
double wave_tolerance(const Setting& setting);

}  // namespace overwave::benchmarks
