#pragma once

#include <vector>

#include "io/pictures/axes.hpp"
#include "io/pictures/slice.hpp"

namespace overwave::pictures {

inline constexpr double title_height = 58;
inline constexpr double wall_width = 2;

/// Slices side by side under a title, with a canvas pixel for each of theirs.
struct Layout {
  std::vector<Panel> panels;
  int width, height;  ///< of the title, panels and axes
};

Layout lay_out(const std::vector<Slice>& slices, int dimension);

/// Draws over the panels' contents: walls, the place of any close-up, frames, axes and captions.
void finish_panels(Canvas& canvas, const OversetGrid& overset, const std::vector<Slice>& slices,
                   const Layout& layout);

/// The extent of a slice along its first axis.
Range range_across(const Slice& slice);

}  // namespace overwave::pictures
