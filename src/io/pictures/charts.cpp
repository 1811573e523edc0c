#include "io/pictures/charts.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace overwave::pictures {
namespace {

constexpr double row_height = 24, symbol_width = 32, gap = 26;

struct Row {
  std::vector<std::pair<const LegendEntry*, double>> entries;  ///< each with its left edge
  double width = 0;
};

std::vector<Row> break_into_rows(const std::vector<LegendEntry>& entries, double width) {
  Canvas ruler(1, 1);
  std::vector<Row> rows(1);
  for (const LegendEntry& entry : entries) {
    const double needed = (entry.symbol == Symbol::none ? 0 : symbol_width) +
                          ruler.text_width(entry.label, tick_font) + gap;
    if (!rows.back().entries.empty() && rows.back().width + needed > width) rows.emplace_back();
    rows.back().entries.emplace_back(&entry, rows.back().width);
    rows.back().width += needed;
  }
  return rows;
}

void draw_entry(Canvas& canvas, const LegendEntry& entry, Point at) {
  if (entry.symbol == Symbol::dot) {
    canvas.dots({{at.x + symbol_width - 12, at.y}}, entry.colour, 3.5);
  } else if (entry.symbol != Symbol::none) {
    canvas.stroke({{at, {at.x + symbol_width - 10, at.y}}}, entry.colour, 2,
                  entry.symbol == Symbol::dashes);
  }
  if (entry.symbol != Symbol::none) at.x += symbol_width;
  canvas.text(entry.label, at, Align::start, tick_font);
}

constexpr double chart_width = 400, chart_height = 290;
constexpr double left_margin = 84, right_margin = 20, caption_height = 34;

double scaled(const ChartAxis& axis, double value) {
  return axis.logarithmic ? std::log10(value) : value;
}

Range shown_range(const ChartAxis& axis) {
  return Range{scaled(axis, axis.range.low), scaled(axis, axis.range.high)}.padded(0.03);
}

std::vector<Tick> ticks_of(const ChartAxis& axis, double length) {
  const Range range = shown_range(axis);
  return axis.logarithmic ? logarithmic_ticks(range) : round_ticks(range, length);
}

void draw_chart(Canvas& canvas, const Chart& chart, const Rectangle& area) {
  const Panel panel{area, shown_range(chart.x), shown_range(chart.y)};
  canvas.clip(area);
  for (const auto& [style, points] : chart.series) {
    Polyline line;
    for (const Point& p : points)
      line.push_back(panel.at(scaled(chart.x, p.x), scaled(chart.y, p.y)));
    if (style.symbol == Symbol::dot) {
      canvas.dots(line, style.colour, 3);
    } else {
      canvas.stroke({line}, style.colour, 2, style.symbol == Symbol::dashes);
    }
  }
  canvas.unclip();
  canvas.outline(area);
  draw_axis(canvas, panel, Edge::bottom, ticks_of(chart.x, area.width), chart.x.label);
  draw_axis(canvas, panel, Edge::left, ticks_of(chart.y, area.height), chart.y.label);
  canvas.text(chart.caption, {area.centre().x, area.top - caption_height / 2}, Align::centre,
              label_font);
}

}  // namespace

int legend_height(const std::vector<LegendEntry>& entries, double width) {
  return static_cast<int>(break_into_rows(entries, width).size() * row_height + 12);
}

void draw_legend(Canvas& canvas, const std::vector<LegendEntry>& entries, double width,
                 double top) {
  double y = top + row_height / 2;
  for (const Row& row : break_into_rows(entries, width)) {
    for (const auto& [entry, left] : row.entries) {
      draw_entry(canvas, *entry, {(width - row.width + gap) / 2 + left, y});
    }
    y += row_height;
  }
}

Colour series_colour(std::size_t number) {
  constexpr std::array<std::uint32_t, 6> codes{0x0072b2, 0xd55e00, 0x009e73,
                                               0xcc79a7, 0xe69f00, 0x56b4e9};
  return Colour::hex(codes[number % codes.size()]);
}

void draw_charts(const std::vector<Chart>& charts, int columns, const std::string& title,
                 const std::string& path) {
  std::vector<LegendEntry> legend;
  for (const Chart& chart : charts) {
    for (const Series& series : chart.series) {
      const auto same = [&](const LegendEntry& entry) { return entry.label == series.style.label; };
      if (!series.style.label.empty() && std::none_of(legend.begin(), legend.end(), same))
        legend.push_back(series.style);
    }
  }
  const int count = static_cast<int>(charts.size());
  const int rows = (count + columns - 1) / columns;
  const double across = left_margin + chart_width + right_margin;
  const double down = caption_height + chart_height + axis_height;
  const double width = columns * across, bottom = title_height + rows * down;
  Canvas canvas(static_cast<int>(width), static_cast<int>(bottom) + legend_height(legend, width));
  for (int n = 0; n < count; ++n) {
    const int row = n / columns, column = n % columns;
    draw_chart(canvas, charts[n],
               {column * across + left_margin, title_height + row * down + caption_height,
                chart_width, chart_height});
  }
  draw_legend(canvas, legend, width, bottom);
  canvas.title(title);
  canvas.save(path);
}

}  // namespace overwave::pictures
