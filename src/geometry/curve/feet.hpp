// Where the ends of an open outline meet walls.
#pragma once

#include "case/spec.hpp"
#include "geometry/curve/outline.hpp"

namespace overwave::curve {

/// Whether the first and the last point lie on walls of the case's boxes, or very nearly.
bool ends_on_walls(const Points& points, const CaseSpec& whole);

/// Sets the outline's feet, and returns the conditions on its sides `start` and `end`: unset where
/// they overlap. Throws InputError if it crosses a wall that it stands on.
std::array<std::optional<BoundarySpec>, 2> set_on_walls(Outline& outline, const GridSpec& spec,
                                                        const CaseSpec& whole);

}  // namespace overwave::curve
