#pragma once

#include <string>
#include <vector>

#include "io/pictures/canvas.hpp"

namespace overwave::pictures {

enum class Symbol { none, line, dashes, dot };

struct LegendEntry {
  Symbol symbol;
  Colour colour;
  std::string label;
};

/// The room that `draw_legend` takes on a canvas of that width.
int legend_height(const std::vector<LegendEntry>& entries, double width);

/// Sets the entries in centred rows, from `top` down.
void draw_legend(Canvas& canvas, const std::vector<LegendEntry>& entries, double width, double top);

}  // namespace overwave::pictures
