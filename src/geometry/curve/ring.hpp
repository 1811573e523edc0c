#pragma once

#include <memory>

#include "geometry/component_grid.hpp"
#include "geometry/curve/survey.hpp"
#include "geometry/curve/wall.hpp"

namespace overwave::curve {

/// The wall's lines and the room beyond them. Axis 0 runs along the wall as the user listed it.
struct Ring {
  std::shared_ptr<const Mapping> mapping;
  std::array<int, 2> cells{};
  int outer_room = 0;
  std::array<int, 2> end_room{};  ///< beyond the first and the last line of an open ring
};

/// The orthogonal grid beside a wall, with no cell much larger than `spacing`. `spec` may set its
/// `cells` and `wall_spacing`. Throws GridFailure if it cannot reach far enough from the wall.
Ring make_ring(const Outline& outline, const Wall& wall, double spacing, double width,
               const GridSpec& spec);

}  // namespace overwave::curve
