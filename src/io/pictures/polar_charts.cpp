#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/pictures/charts.hpp"

namespace overwave::pictures {
namespace {

constexpr double radius = 230, margin = 60, depth = 40;

void draw_polar_chart(Canvas& canvas, const PolarChart& chart, const Point& centre, double top) {
  const auto at = [&](double degrees, double share) {
    return Point{centre.x + share * radius * std::cos(degrees * pi / 180),
                 centre.y - share * radius * std::sin(degrees * pi / 180)};
  };
  std::vector<Polyline> lines(4);
  for (int ring = 1; ring <= 4; ++ring) {
    for (int degrees = 0; degrees <= 360; degrees += 2)
      lines[ring - 1].push_back(at(degrees, ring / 4.0));
  }
  for (int degrees = 0; degrees < 360; degrees += 30) {
    lines.push_back({centre, at(degrees, 1)});
    canvas.text(degrees == 0    ? chart.across
                : degrees == 90 ? chart.up
                                : fmt::format("{}°", degrees),
                at(degrees, 1.11), Align::centre, label_font);
  }
  canvas.stroke(lines, mix(paper, ink, 0.2), 1);
  for (const Series& series : chart.series) {
    Polyline line;
    for (const Point& point : series.points)
      line.push_back(at(point.x, std::max(0.0, 1 + (point.y - top) / depth)));
    canvas.stroke({line}, series.style.colour, 1.8);
  }
  for (int ring = 1; ring <= 4; ++ring)
    canvas.text(fmt::format("{:g}", top - depth * (4 - ring) / 4 + 0.0), at(75, ring / 4.0 - 0.05),
                Align::centre, label_font);
  canvas.text(chart.caption, at(90, 1.23), Align::centre, label_font);
}

}  // namespace

double decibels(double size) { return 20 * std::log10(std::max(size, 1e-100)); }

void draw_polar_charts(const std::vector<PolarChart>& charts, const std::string& title,
                       const std::string& path) {
  double top = decibels(0);
  for (const PolarChart& chart : charts) {
    for (const Series& series : chart.series) {
      for (const Point& point : series.points) top = std::max(top, point.y);
    }
  }
  std::vector<LegendEntry> legend;
  for (const Series& series : charts.front().series) {
    if (!series.style.label.empty()) legend.push_back(series.style);
  }
  const double side = 2 * (radius + margin), width = side * static_cast<double>(charts.size()),
               bottom = title_height + side + 10;
  Canvas canvas(static_cast<int>(width), static_cast<int>(bottom) + legend_height(legend, width));
  for (std::size_t n = 0; n < charts.size(); ++n)
    draw_polar_chart(canvas, charts[n], {side * (static_cast<double>(n) + 0.5), bottom - side / 2},
                     5 * std::ceil(top / 5));
  draw_legend(canvas, legend, width, bottom);
  canvas.title(title);
  canvas.save(path);
}

}  // namespace overwave::pictures
