#pragma once

#include "geometry/outline/point.hpp"

namespace overwave::curve {

/// The place value of the last decimal that any coordinate uses; 0 if they have full precision.
double last_digit(const Points& points);

/// Drops points so close together that `round_off` would make corners of them. Those kept are at
/// most `spacing` apart where the given ones were, and none dropped is far from their polygon.
Points thinned(const Points& points, double round_off, double spacing);

}  // namespace overwave::curve
