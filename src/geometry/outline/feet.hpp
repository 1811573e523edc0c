// Where the ends of an open outline meet walls.
#pragma once

#include "geometry/grid_spec.hpp"
#include "geometry/outline/outline.hpp"

namespace overwave::curve {

/// Whether the first and the last point lie on walls of the case's boxes, or very nearly.
bool ends_on_walls(const Points& points, const Domain& domain);

/// Sets the outline's feet, and returns the conditions on its sides `start` and `end`: unset where
/// they overlap. Throws InputError if it crosses a wall that it stands on.
std::array<std::optional<WallTag>, 2> set_on_walls(Outline& outline, const GridSpec& spec,
                                                   const Domain& domain);

}  // namespace overwave::curve
