#pragma once

#include <string>

#include "geometry/outline/point.hpp"

namespace overwave::curve {

/// A NACA four-digit section of unit chord with a closed trailing edge, from that edge over the
/// upper surface and back. `digits` is already checked.
Points naca_section(const std::string& digits);

}  // namespace overwave::curve
