#include "io/pictures/figure.hpp"
#include "io/pictures/body_sections.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace overwave::pictures {
namespace {

constexpr std::array axis_names{"x", "y", "z"};

/// Drops what lies far off the panel, where Cairo's fixed-point coordinates would overflow, and
/// points within a pixel of the last, which cost time and show nothing.
void project(const std::vector<Vec3>& chain, const Vec3& shift, const Slice& slice,
             const Panel& panel, std::vector<Polyline>& lines) {
  constexpr double reach = 2e4;
  const Rectangle near{-reach, -reach, 2 * reach, 2 * reach};
  bool drawing = false;
  for (const Vec3& x : chain) {
    const Point p = panel.at(x[slice.across] + shift[slice.across], x[slice.up] + shift[slice.up]);
    if (!near.contains(p)) {
      drawing = false;
    } else if (!drawing) {
      lines.push_back({p});
      drawing = true;
    } else if (const Point last = lines.back().back();
               &x == &chain.back() || std::hypot(p.x - last.x, p.y - last.y) > 0.7) {
      lines.back().push_back(p);
    }
  }
}

void draw_walls(Canvas& canvas, const OversetGrid& overset, const Slice& slice, const Panel& panel,
                const WallStyle& style) {
  const std::vector<std::vector<Vec3>> chains = trace_walls(overset, slice, style.kind);
  std::vector<Polyline> lines;
  for (const Vec3& shift : image_shifts(overset.periods)) {
    if (std::abs(shift[slice.normal()]) > slice.pixel_size) continue;
    for (const std::vector<Vec3>& chain : chains) project(chain, shift, slice, panel, lines);
  }
  for (const SectionEdge& edge : body_sections(overset, slice)) {
    if (edge.kind != style.kind) continue;
    lines.push_back({panel.at(edge.from[slice.across], edge.from[slice.up]),
                     panel.at(edge.to[slice.across], edge.to[slice.up])});
  }
  // Half of a side's line lies outside the panel.
  canvas.stroke(lines, style.colour,
                style.kind == WallKind::solid ? wall_width
                : style.dashed                ? 4 * wall_width
                                              : 3 * wall_width,
                style.dashed);
}

void mark_close_up(Canvas& canvas, const Panel& whole, const Panel& part) {
  const Point low = whole.at(part.x.low, part.y.low), high = whole.at(part.x.high, part.y.high);
  const double half = std::max(5.0, std::round((high.x - low.x) / 2));
  canvas.outline({std::round((low.x + high.x) / 2) - half, std::round((low.y + high.y) / 2) - half,
                  2 * half, 2 * half});
}

std::string caption_of(const Slice& slice, int dimension) {
  if (dimension < 3) return slice.close_up ? "close-up" : "";
  const double level = slice.corner[slice.normal()];
  return fmt::format("{}{} = {:.6g}", slice.close_up ? "close-up, " : "",
                     axis_names[slice.normal()],
                     std::abs(level) < 0.5 * slice.pixel_size ? 0.0 : level);
}

}  // namespace

Range range_across(const Slice& slice) {
  const double low = slice.corner[slice.across];
  return {low, low + slice.columns * slice.pixel_size};
}

void save_sheet(const std::vector<Canvas>& canvases, int columns, const std::string& path) {
  int width = 0, height = 0;
  for (const Canvas& canvas : canvases) {
    width = std::max(width, canvas.width());
    height = std::max(height, canvas.height());
  }
  const auto count = static_cast<int>(canvases.size());
  Canvas sheet(width * std::min(count, columns), height * ((count + columns - 1) / columns));
  for (int n = 0; n < count; ++n) {
    const Canvas& part = canvases[n];
    std::vector<std::uint32_t> colours;
    for (int row = part.height() - 1; row >= 0; --row)
      colours.insert(colours.end(), part.row(row), part.row(row) + part.width());
    const int row = n / columns;
    sheet.paint(
        {1.0 * width * (n % columns), 1.0 * height * row, 1.0 * part.width(), 1.0 * part.height()},
        colours);
  }
  sheet.save(path);
}

Layout lay_out(const std::vector<Slice>& slices, int dimension) {
  const double top = title_height + (dimension == 3 || slices.size() > 1 ? 22 : 0);
  double right = 0, tallest = least_bar_height;
  for (const Slice& slice : slices) tallest = std::max<double>(tallest, slice.rows);
  std::vector<Panel> panels;
  for (const Slice& slice : slices) {
    const Range up{slice.corner[slice.up], slice.corner[slice.up] + slice.rows * slice.pixel_size};
    const double left = right + axis_width(round_ticks(up, slice.rows));
    const Rectangle area{left, top + std::floor((tallest - slice.rows) / 2), 1.0 * slice.columns,
                         1.0 * slice.rows};
    panels.push_back({area, range_across(slice), up});
    right = area.right() + 24;
  }
  return {panels, static_cast<int>(right), static_cast<int>(top + tallest + axis_height)};
}

void finish_panels(Canvas& canvas, const OversetGrid& overset, const std::vector<Slice>& slices,
                   const Layout& layout) {
  for (std::size_t number = 0; number < slices.size(); ++number) {
    const Slice& slice = slices[number];
    const Panel& panel = layout.panels[number];
    const Rectangle& area = panel.area;
    canvas.clip(area);
    for (const WallStyle& style : wall_styles) draw_walls(canvas, overset, slice, panel, style);
    canvas.unclip();
    if (slice.close_up) mark_close_up(canvas, layout.panels[0], panel);
    canvas.outline(area);
    draw_axis(canvas, panel, Edge::bottom, round_ticks(panel.x, area.width),
              axis_names[slice.across]);
    draw_axis(canvas, panel, Edge::left, round_ticks(panel.y, area.height), axis_names[slice.up]);
    canvas.text(caption_of(slice, overset.dimension), {area.centre().x, area.top - 15},
                Align::centre, label_font);
  }
}

}  // namespace overwave::pictures
