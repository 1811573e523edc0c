// The problems that the benchmark times. A standing wave is the exact solution of each.
#pragma once

#include <string>
#include <vector>

#include "bench/benchmarks.hpp"
#include "stepping/problem.hpp"

namespace overwave::benchmarks {

enum class Scene {
  box,
  body,       ///< in 2D, a box round a small body with an implicit grid; in 3D, the box alone
  ring,       ///< between two walls; in 3D a cylindrical shell
  two_boxes,  ///< that overlap
  blocks      ///< a box round an array of small implicit ones
};

/// The wave's phase across the longest cell is about this, or less.
inline constexpr double cell_phase = 0.2;

/// Of about the setting's size. `changes` are as `--set` takes them. Collective.
Problem prepare_scene(Scene scene, const Setting& setting, std::vector<std::string> changes = {});

/// What the scheme may miss the wave by, after a few steps or in one closure.
double wave_tolerance(const Setting& setting);

}  // namespace overwave::benchmarks
