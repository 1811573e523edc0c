// Plain x-y plots, side by side.
#pragma once

#include <string>
#include <vector>

#include "io/pictures/axes.hpp"
#include "io/pictures/legend.hpp"

namespace overwave::pictures {

struct Series {
  LegendEntry style;  ///< the legend shows each label once
  Polyline points;    ///< in the chart's coordinates
};

struct ChartAxis {
  std::string label;
  Range range;
  bool logarithmic = false;
};

struct Chart {
  std::string caption;
  ChartAxis x, y;
  std::vector<Series> series;
};

/// Colours that stay apart for most kinds of colour blindness.
Colour series_colour(std::size_t number);

/// Throws RunError if the file cannot be written.
void draw_charts(const std::vector<Chart>& charts, int columns, const std::string& title,
                 const std::string& path);

}  // namespace overwave::pictures
