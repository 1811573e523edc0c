#pragma once

#include <cstdint>
#include <vector>

#include "io/pictures/canvas.hpp"
#include "io/pictures/used_cells.hpp"

namespace overwave::pictures {

/// Lines closer than this, in pixels, are thinned, and points as close are not marked.
inline constexpr double least_gap = 4;

Colour family_colour(int family);

struct GridLines {
  std::vector<std::uint32_t> colours;  ///< packed, the lowest row first
  bool thinned = false;
};

/// Shades each pixel by its distance from the nearest line of each grid that uses it. The cost
/// follows the pixels and not the grids, and one formula serves planes in 3D and stretched cells.
GridLines shade_grid_lines(const OversetGrid& overset, const PixelLocator& locator,
                           const Slice& slice);

}  // namespace overwave::pictures
