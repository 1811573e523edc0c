#pragma once

#include <optional>

#include "geometry/outline/outline.hpp"

namespace overwave::curve {

/// The outline without the wiggles that are far too small for a grid of this spacing to show, such
/// as noise, ripples or the steps of pixels. Corners and open ends stay. Nothing if it has none.
std::optional<Points> denoised(const Points& points, bool closed, double spacing);

}  // namespace overwave::curve
