#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "geometry/absorbing_layer.hpp"

namespace overwave {

/// The first cells of a layer are those that the box would have had, so that stencils, donor blocks
/// and sources inside the box see no change.
inline constexpr int plain_cells = 2;
inline constexpr int layer_ghost_lines = 6;

/// Rises from 0 to 1 over the first twenty-fifth of the `count` cells that follow.
inline double layer_onset(double at, int count) {
  return 1 - std::exp(-std::pow(25 * at / count, 2));
}

/// The lines of a layer of `cells` cells, with differences of this order. `near` holds the depths
/// of the box's own lines -1 to `plain_cells`.
std::vector<LayerLine> layer_profile(const std::array<double, plain_cells + 2>& near, int cells,
                                     int order);

}  // namespace overwave
