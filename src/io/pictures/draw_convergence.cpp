#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/pictures/charts.hpp"

namespace overwave {
namespace {

using namespace pictures;

/// Common logarithms of a spacing and an error.
struct Level {
  double spacing, error;
};

/// Coarsest last.
std::vector<Level> drawable_levels(const std::vector<double>& spacings,
                                   const std::vector<double>& errors) {
  std::vector<Level> levels;
  for (std::size_t level = 0; level < std::min(spacings.size(), errors.size()); ++level) {
    const Level point{std::log10(spacings[level]), std::log10(errors[level])};
    if (std::isfinite(point.spacing) && std::isfinite(point.error)) levels.push_back(point);
  }
  std::sort(levels.begin(), levels.end(),
            [](const Level& a, const Level& b) { return a.spacing < b.spacing; });
  return levels;
}

/// The ends of a line of slope `order`, at half the finest error so that it stays apart.
std::vector<Level> reference_line(const std::vector<Level>& levels, int order) {
  if (levels.empty()) return {};
  const Level start{levels[0].spacing, levels[0].error - std::log10(2)};
  const double end = levels.back().spacing;
  return {start, {end, start.error + order * (end - start.spacing)}};
}

Range range_of(const std::vector<Level>& levels, double Level::*coordinate) {
  if (levels.empty()) return {-1, 0};
  Range range{levels[0].*coordinate, levels[0].*coordinate};
  for (const Level& level : levels) {
    range = {std::min(range.low, level.*coordinate), std::max(range.high, level.*coordinate)};
  }
  return Range{range.low - 0.05, range.high + 0.05}.padded(0.06);
}

Polyline line_through(const Panel& panel, const std::vector<Level>& levels) {
  Polyline line;
  for (const Level& level : levels) line.push_back(panel.at(level.spacing, level.error));
  return line;
}

/// A tick at each level, labelled where there is room.
std::vector<Tick> level_ticks(const Panel& panel, const std::vector<Level>& levels) {
  std::vector<Tick> ticks;
  double free_from = 0;
  for (const Level& level : levels) {
    const double x = panel.at(level.spacing, 0).x;
    const bool labelled = x >= free_from;
    ticks.push_back(
        {level.spacing, labelled ? fmt::format("{:.3g}", std::pow(10.0, level.spacing)) : ""});
    if (labelled) free_from = x + 80;
  }
  return ticks;
}

}  // namespace

void draw_convergence(const std::vector<double>& spacings, const std::vector<double>& errors,
                      int order, const std::string& title, const std::string& path) {
  constexpr Colour measured = Colour::hex(0x2166ac), reference = Colour::hex(0x777777);
  const std::vector<Level> levels = drawable_levels(spacings, errors);
  const std::vector<Level> slope = reference_line(levels, order);
  std::vector<Level> shown = levels;
  shown.insert(shown.end(), slope.begin(), slope.end());
  const Range across = range_of(shown, &Level::spacing), up = range_of(shown, &Level::error);
  const std::vector<Tick> ticks = logarithmic_ticks(up);
  const Rectangle area{axis_width(ticks), title_height, 660, 500};
  const Panel panel{area, across, up};

  const std::vector<LegendEntry> legend{
      {Symbol::line, measured, "measured"},
      {Symbol::dashes, reference, fmt::format("slope {}", order)}};
  const double width = area.right() + 36, top = area.bottom() + axis_height;
  Canvas canvas(static_cast<int>(width), static_cast<int>(top) + legend_height(legend, width));
  for (const Tick& tick : ticks) {
    if (tick.label.empty()) continue;
    const double y = std::floor(panel.at(0, tick.value).y) + 0.5;
    canvas.stroke({{{area.left, y}, {area.right(), y}}}, mix(paper, ink, 0.12), 1);
  }
  canvas.stroke({line_through(panel, slope)}, reference, 1.5, true);
  canvas.stroke({line_through(panel, levels)}, measured, 2);
  canvas.dots(line_through(panel, levels), measured, 5);
  if (levels.empty()) canvas.text("no error above zero", area.centre(), Align::centre, label_font);
  canvas.outline(area);
  draw_axis(canvas, panel, Edge::bottom, level_ticks(panel, levels), "spacing");
  draw_axis(canvas, panel, Edge::left, ticks, "maximum error");
  draw_legend(canvas, legend, width, top);
  canvas.title(title);
  canvas.save(path);
}

}  // namespace overwave
