#include "io/pictures/legend.hpp"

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

}  // namespace overwave::pictures
