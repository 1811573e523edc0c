#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "geometry/bodies/body.hpp"
#include "io/pictures/charts.hpp"
#include "io/pictures/used_cells.hpp"

namespace overwave {
namespace {

using namespace pictures;

Colour marker_colour(const ComponentGrid& grid) {
  return mix(family_colour(grid.family), ink, 0.25);
}

/// The start that the names of a family share, without the suffix that tells its grids apart.
std::string family_name(const std::vector<std::string>& names) {
  if (names.size() == 1) return names[0];
  std::string shared = names[0];
  for (const std::string& name : names) {
    shared.erase(std::mismatch(shared.begin(), shared.end(), name.begin(), name.end()).first,
                 shared.end());
  }
  const std::size_t suffix = shared.find_last_of("-_.:[# ");
  return fmt::format("{} ({} grids)", shared.substr(0, suffix), names.size());
}

bool has_wall(const OversetGrid& overset, WallKind kind) {
  bool found = false;
  for (const ComponentGrid& grid : overset.grids) {
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      const WallTag* wall = grid.wall(face / 2, face % 2);
      found = found || (wall != nullptr && wall->kind == kind);
    }
  }
  for (std::size_t n = 0; overset.bodies && n < overset.bodies->list.size(); ++n) {
    for (const WallTag& wall : overset.bodies->list[n].walls) found = found || wall.kind == kind;
  }
  return found;
}

std::vector<LegendEntry> legend_of(const OversetGrid& overset, bool marked, bool thinned) {
  constexpr std::size_t most_named = 24;
  std::map<int, std::vector<std::string>> families;
  for (const ComponentGrid& grid : overset.grids) families[grid.family].push_back(grid.name);
  std::vector<LegendEntry> entries;
  for (const auto& [family, names] : families) {
    if (entries.size() == most_named) {
      entries.push_back({Symbol::none, ink, fmt::format("{} more", families.size() - most_named)});
      break;
    }
    entries.push_back({Symbol::line, family_colour(family), family_name(names)});
  }
  for (const WallStyle& style : wall_styles) {
    if (has_wall(overset, style.kind))
      entries.push_back({style.dashed ? Symbol::dashes : Symbol::line, style.colour, style.name});
  }
  if (marked) entries.push_back({Symbol::dot, mix(paper, ink, 0.7), "interpolation point"});
  if (thinned) entries.push_back({Symbol::none, ink, "(dense lines are thinned)"});
  return entries;
}

/// The fringe nodes nearest to the slice's plane, where they lie far enough apart to tell.
std::vector<Point> fringe_markers(const OversetGrid& overset, int number, const Slice& slice,
                                  const Panel& panel) {
  const ComponentGrid& grid = overset.grids[number];
  std::vector<Point> markers;
  for_each_node(overset.masks[number].fringe, [&](const Index3& node) {
    const Vec3 x = grid.position(node);
    const Point at = panel.at(x[slice.across], x[slice.up]);
    if (!panel.area.contains(at)) return;
    const Frame tangents = grid.mapping->tangents(to_vec3(node));
    double layer = 0;
    for (int axis = 0; axis < overset.dimension; ++axis) {
      if (norm(tangents[axis]) < least_gap * slice.pixel_size) return;
      layer = std::max(layer, std::abs(tangents[axis][slice.normal()]));
    }
    const double height = x[slice.normal()] - slice.corner[slice.normal()];
    if (std::abs(height - 1e-3 * layer) <= layer / 2) markers.push_back(at);
  });
  return markers;
}

Canvas draw_slices(const OversetGrid& overset, const std::vector<Slice>& slices) {
  const Layout layout = lay_out(slices, overset.dimension);
  const PixelLocator locator(overset);
  const int grids = static_cast<int>(overset.grids.size());
  std::vector<GridLines> lines;
  std::vector<std::vector<Point>> markers;
  bool marked = false, thinned = false;
  for (std::size_t slice = 0; slice < slices.size(); ++slice) {
    lines.push_back(shade_grid_lines(overset, locator, slices[slice]));
    thinned |= lines.back().thinned;
    for (int grid = 0; grid < grids; ++grid) {
      markers.push_back(fringe_markers(overset, grid, slices[slice], layout.panels[slice]));
      marked |= !markers.back().empty();
    }
  }

  const std::vector<LegendEntry> legend = legend_of(overset, marked, thinned);
  Canvas canvas(layout.width, layout.height + legend_height(legend, layout.width));
  for (std::size_t slice = 0; slice < slices.size(); ++slice) {
    canvas.paint(layout.panels[slice].area, lines[slice].colours);
    for (int grid = 0; grid < grids; ++grid) {
      canvas.dots(markers[slice * grids + grid], marker_colour(overset.grids[grid]), 1.9);
    }
  }
  finish_panels(canvas, overset, slices, layout);
  draw_legend(canvas, legend, layout.width, layout.height);
  return canvas;
}

/// Draws a grid of one dimension along y = `level`, and says whether its nodes were thinned.
bool draw_interval(Canvas& canvas, const Panel& panel, const ComponentGrid& grid,
                   const GridMask& mask, double level) {
  const auto at = [&](int i) { return panel.at(grid.position(Index3{i, 0, 0})[0], level); };
  const auto mark = [](const Point& p, double half) {
    return Polyline{{p.x, p.y - half}, {p.x, p.y + half}};
  };
  const IndexSet cells = used_cells(grid, mask, grid.nodes);
  std::vector<Polyline> lines;
  bool thinned = false;
  for (const Span& span : cells.spans()) {
    lines.push_back({at(span.begin), at(span.end)});
    lines.push_back(mark(at(span.begin), 6));
    for (int i = span.begin + 1; i <= span.end; ++i) {
      const bool apart = std::abs(at(i).x - lines.back()[0].x) >= least_gap;
      if (apart) lines.push_back(mark(at(i), 6));
      thinned |= !apart;
    }
  }
  canvas.stroke(lines, family_colour(grid.family), 1);
  for_each_node(mask.fringe,
                [&](const Index3& node) { canvas.dots({at(node[0])}, marker_colour(grid), 3); });
  for (const int side : {0, 1}) {
    const int end = grid.nodes.end(0, side);
    if (grid.wall(0, side) && mask.discretisation.contains({end, 0, 0})) {
      const WallStyle& style = wall_styles[static_cast<int>(grid.wall(0, side)->kind)];
      canvas.stroke({mark(at(end), 14)}, style.colour, wall_width + 1, style.dashed);
    }
  }
  return thinned;
}

/// Each family lies on a level of its own, above those that it overrides.
Canvas draw_intervals(const OversetGrid& overset, const Slice& slice) {
  int levels = 1;
  for (const ComponentGrid& grid : overset.grids) levels = std::max(levels, grid.family + 1);
  const Rectangle area{36, title_height, 1.0 * slice.columns, std::min(50.0 * (levels + 1), 600.0)};
  const Panel panel{area, range_across(slice).padded(0.015), {-1, 1.0 * levels}};
  const double width = area.right() + area.left, top = area.bottom() + axis_height;
  Canvas canvas(static_cast<int>(width),
                static_cast<int>(top) + legend_height(legend_of(overset, true, true), width));
  bool marked = false, thinned = false;
  for (std::size_t number = 0; number < overset.grids.size(); ++number) {
    const ComponentGrid& grid = overset.grids[number];
    thinned |= draw_interval(canvas, panel, grid, overset.masks[number], grid.family);
    marked |= !overset.masks[number].fringe.empty();
  }
  canvas.outline(area);
  draw_axis(canvas, panel, Edge::bottom, round_ticks(panel.x, area.width), "x");
  draw_legend(canvas, legend_of(overset, marked, thinned), width, top);
  return canvas;
}

}  // namespace

void draw_grid(const OversetGrid& overset, const std::string& title, const std::string& path) {
  const std::vector<Slice> slices = choose_slices(overset);
  Canvas canvas =
      overset.dimension == 1 ? draw_intervals(overset, slices[0]) : draw_slices(overset, slices);
  canvas.title(title);
  canvas.save(path);
}

}  // namespace overwave
