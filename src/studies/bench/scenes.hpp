// The problems that the benchmark times. A standing wave is the exact solution of each.
#pragma once

#include <string>
#include <vector>

#include "physics/exact/waves.hpp"
#include "studies/bench/benchmarks.hpp"
#include "time/discretise.hpp"

namespace overwave::benchmarks {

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
