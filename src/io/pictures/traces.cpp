
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/pictures/charts.hpp"

namespace overwave::pictures {
namespace {

constexpr double trace_width = 860;
constexpr std::size_t most_overlaid = 4;

bool is_drawable(double value) { return std::abs(value) < 1e300; }

/// The trace `offset + scale * value`. Of the samples in one column of pixels it keeps the lowest
/// and the highest, so that a long run is quick to draw and shows its envelope.
Polyline trace_line(const Panel& panel, const std::vector<double>& times, const Trace& trace,
                    double offset, double scale) {
  Polyline line;
  std::size_t first = 0;  // of this column
  for (std::size_t n = 0; n < times.size(); ++n) {
    if (!is_drawable(times[n]) || !is_drawable((*trace.values)[n])) continue;
    const Point point = panel.at(times[n], offset + scale * (*trace.values)[n]);
    if (!line.empty() && std::floor(line[first].x) != std::floor(point.x)) first = line.size();
    if (line.size() < first + 2) {
      line.push_back(point);
    } else if (const double rise = line[first + 1].y - line[first].y;
               (point.y - line[first + 1].y) * rise >= 0) {
      line[first + 1] = point;
    } else if ((point.y - line[first].y) * rise < 0) {
      line[first] = std::exchange(line[first + 1], point);
    }
  }
  return line;
}

Canvas framed(const Panel& panel, const std::vector<Tick>& ticks, const std::string& label,
              const std::vector<LegendEntry>& legend) {
  const double width = panel.area.right() + 36, bottom = panel.area.bottom() + axis_height;
  Canvas canvas(static_cast<int>(width), static_cast<int>(bottom) + legend_height(legend, width));
  canvas.outline(panel.area);
  draw_axis(canvas, panel, Edge::bottom, round_ticks(panel.x, panel.area.width), "t");
  draw_axis(canvas, panel, Edge::left, ticks, label);
  draw_legend(canvas, legend, width, bottom);
  return canvas;
}

Canvas overlaid(const std::vector<double>& times, const std::vector<Trace>& traces, double peak) {
  constexpr double height = 400;
  const Range range = Range{-peak, peak}.padded(0.04);
  const std::vector<Tick> ticks = round_ticks(range, height);
  const Panel panel{{axis_width(ticks), title_height, trace_width, height}, span_of(times), range};
  std::vector<LegendEntry> legend;
  for (const Trace& trace : traces)
    legend.push_back({Symbol::line, series_colour(legend.size()), trace.name});
  Canvas canvas = framed(panel, ticks, "u", legend);
  for (std::size_t n = 0; n < traces.size(); ++n) {
    canvas.stroke({trace_line(panel, times, traces[n], 0, 1)}, legend[n].colour, 1.6);
  }
  return canvas;
}

Canvas stacked(const std::vector<double>& times, const std::vector<Trace>& traces, double peak,
               std::size_t total) {
  constexpr double reach = 1.5;  // of the peak, in rows
  const auto count = static_cast<double>(traces.size());
  std::vector<Tick> ticks;
  for (const Trace& trace : traces)
    ticks.push_back({-static_cast<double>(ticks.size()), trace.name});
  const double height = std::max(480.0, 18 * (count + 2 * reach));
  const Panel panel{{axis_width(ticks), title_height, trace_width, height},
                    span_of(times),
                    Range{1 - count - reach, reach}.padded(0.005)};
  std::string note = fmt::format("the distance between two rows is u = {:.3g}", peak / reach);
  if (total > traces.size())
    note += fmt::format("; {} of the {} receivers are shown", traces.size(), total);
  Canvas canvas = framed(panel, ticks, "", {{Symbol::none, ink, note}});
  for (std::size_t n = 0; n < traces.size(); ++n) {
    canvas.stroke({trace_line(panel, times, traces[n], ticks[n].value, reach / peak)},
                  series_colour(n % 2), 1.3);
  }
  return canvas;
}

}  // namespace

Range span_of(const std::vector<double>& values) {
  Range range{HUGE_VAL, -HUGE_VAL};
  for (const double value : values) {
    if (is_drawable(value)) range = {std::min(range.low, value), std::max(range.high, value)};
  }
  if (range.low > range.high) return {0, 1};
  const bool distinct = range.high - range.low > std::max(1e-290, 1e-12 * std::abs(range.low));
  return distinct ? range : Range{range.low, range.low + std::max(1.0, std::abs(range.low))};
}

void draw_traces(const std::vector<double>& times, const std::vector<Trace>& traces,
                 std::size_t total, const std::string& title, const std::string& path) {
  std::vector<double> extremes;
  for (const Trace& trace : traces) {
    extremes.push_back(0);
    for (const double value : *trace.values) {
      if (is_drawable(value)) extremes.back() = std::max(extremes.back(), std::abs(value));
    }
  }
  const double peak = value_range(extremes).high;
  Canvas canvas = traces.size() <= most_overlaid ? overlaid(times, traces, peak)
                                                 : stacked(times, traces, peak, total);
  canvas.title(title);
  canvas.save(path);
}

}  // namespace overwave::pictures
