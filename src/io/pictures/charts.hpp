// Plain x-y plots, side by side.
#pragma once

#include <string>
#include <vector>

#include "io/pictures/figure.hpp"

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

/// Of an amplitude. Zero gives a level far below any other.
double decibels(double size);

/// Its points are degrees from the axis `across`, and levels in dB.
struct PolarChart {
  std::string caption, across, up;
  std::vector<Series> series;
};

/// Side by side, over the top 40 dB. Throws RunError if the file cannot be written.
void draw_polar_charts(const std::vector<PolarChart>& charts, const std::string& title,
                       const std::string& path);

/// As many as one picture has room for.
inline constexpr std::size_t most_traces = 48;

struct Trace {
  std::string name;
  const std::vector<double>* values;  ///< one for each time
};

/// From the least to the greatest finite value, and never empty.
Range span_of(const std::vector<double>& values);

/// A few traces share their axes; more are stacked, on one scale. They are a choice from `total`.
/// Throws RunError if the file cannot be written.
void draw_traces(const std::vector<double>& times, const std::vector<Trace>& traces,
                 std::size_t total, const std::string& title, const std::string& path);

}  // namespace overwave::pictures
