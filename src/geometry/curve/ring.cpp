#include "geometry/curve/ring.hpp"

#include <algorithm>
#include <utility>

#include "geometry/curve/ring_mapping.hpp"
#include "geometry/grid_draft.hpp"

namespace overwave::curve {
namespace {

constexpr int ghost_rows = 3;
constexpr int ghost_columns = 7;

/// Where a row crosses itself, or its image in a wall that the ring stands on.
std::optional<Point> overlap(const Row& row, const Outline& outline) {
  const int skipped = outline.closed ? 0 : ghost_columns;
  Points points = row.positions();
  points = {points.begin() + skipped, points.end() - (outline.closed ? 1 : skipped)};
  if (const auto crossing = Polyline(points, outline.closed).crossing()) return crossing;
  for (const auto& foot : outline.feet) {
    if (!foot) continue;
    const auto height = [&](int k) { return cross(foot->direction, points[k] - foot->origin); };
    for (int k = 2; k + 1 < count(points); ++k) {
      if (height(k) * height(1) < 0) return points[k];
    }
  }
  return std::nullopt;
}

/// Fills the table's rows: the ghosts, the stated ones, and as many more as are sound and of use.
/// Returns the room beyond the stated rows.
int add_rows(RingTable& table, const Outline& outline, const Wall& wall, const Polyline& boundary,
             const BandMap& map, double spacing, int stated) {
  std::vector<double> xi;
  for (int i = table.along.first(); i <= table.along.last(); ++i) xi.push_back(table.along[i]);
  std::vector<Row>& rows = table.rows;
  rows = {wall_row(wall, map, xi)};
  for (int j = -1; j >= -ghost_rows; --j) {
    rows.insert(rows.begin(), next_row(rows.front(), table.across.distance(j), map, xi));
  }
  table.first_row = -ghost_rows;

  // Three interpolation lines must lie where the grid outside can give them donors, and the mapping
  // must hold for one more.
  constexpr int lines_needed = 4;
  constexpr int lines_wanted = 10;
  int clear_rows = 0;
  Point trouble = wall.points.front();
  for (int j = 1; clear_rows < lines_wanted && table.across.distance(j) < map.max_eta(); ++j) {
    Row row = next_row(rows.back(), table.across.distance(j), map, xi);
    if (j > stated) {
      const Clearance reached = clearance(row, boundary);
      const auto crossing = overlap(row, outline);
      trouble = crossing.value_or(rows[ghost_rows].jets[reached.column][0]);
      const bool clear = reached.distance > (reach_cells + 0.7) * spacing;
      if (crossing || (clear_rows > 0 && !clear)) break;
      if (clear) ++clear_rows;
    }
    rows.push_back(std::move(row));
  }
  if (clear_rows < lines_needed) throw GridFailure{too_narrow, trouble};
  return count(rows) - ghost_rows - stated - 2;
}

/// The xi where the stated wall ends, and any straight extension begins.
std::array<double, 2> stated_range(const Outline& outline, const Wall& wall, const BandMap& map) {
  const auto extension_end = [&](int sample, int step) {
    const Point tip = wall.points[sample];
    while (std::abs(wall.points[sample + step] - tip) < wall.extension[step > 0 ? 0 : 1])
      sample += step;
    return sample;
  };
  const auto is_free = [&](int end) { return !outline.closed && !outline.feet[end]; };
  return {map.sample_xi()[is_free(0) ? extension_end(0, 1) : 0],
          map.sample_xi()[is_free(1) ? extension_end(wall.intervals(), -1) : wall.intervals()]};
}

Ring ring_of_fineness(const Outline& outline, const Wall& wall, double spacing, double width,
                      const GridSpec& spec, double fineness, bool as_released) {
  const BandMap map(wall, std::max(width, reach_cells * spacing / fineness));
  const Polyline boundary(wall.points, false);
  Survey needs = survey(wall, boundary, map, spacing, width, fineness);
  // In a room the map shrinks away from the wall, so the survey's last row is not the coarsest.
  if (!as_released) needs.across.spacing = std::min(*needs.across.spacing, needs.step_at_depth);
  const double smoothing = 2.5 / fineness;
  const std::array<double, 2> range = stated_range(outline, wall, map);
  const int padding = outline.closed ? 0 : ghost_columns;
  const auto stated_lines = [&](const Lines& lines) {
    if (outline.closed) return std::array{0, lines.last()};
    return std::array{static_cast<int>(std::lround(lines.index_of(range[0]))),
                      static_cast<int>(std::lround(lines.index_of(range[1])))};
  };

  int total =
      std::max(outline.closed ? 24 : 12, static_cast<int>(std::ceil(cells_needed(needs.along))));
  Lines along = spread_lines(needs.along, total, padding, smoothing);
  std::array<int, 2> ends = stated_lines(along);
  if (!spec.cells.empty()) {
    total = static_cast<int>(std::lround(1.0 * total * spec.cells[0] / (ends[1] - ends[0])));
    along = spread_lines(needs.along, total, padding, smoothing);
    ends = stated_lines(along);
    if (outline.feet[1]) ends[0] = ends[1] - spec.cells[0];
    ends[1] = ends[0] + spec.cells[0];
    needs.across.cells = spec.cells[1];
  }
  if (spec.wall_spacing) {
    const double stretch = wall_row(wall, map, needs.along.at).largest_stretch();
    needs.across.wall_spacing = std::min(*needs.across.wall_spacing, *spec.wall_spacing / stretch);
  }

  const double magnitude = std::abs(wall.points.front());
  RingTable table{std::move(along),
                  checked_stretching(spec, needs.across, magnitude),
                  outline.closed,
                  0,
                  {},
                  ends[outline.reversed ? 1 : 0],
                  outline.reversed ? -1 : 1};
  Ring ring;
  ring.cells = {ends[1] - ends[0],
                static_cast<int>(std::ceil(table.across.index(needs.depth).value_or(0) - 1e-6))};
  ring.outer_room = add_rows(table, outline, wall, boundary, map, spacing, ring.cells[1]);
  ring.end_room = {ends[0], total - ends[1]};
  if (outline.reversed) std::swap(ring.end_room[0], ring.end_room[1]);
  const IndexBox nodes{{-ring.end_room[0], 0, 0},
                       {ring.cells[0] + ring.end_room[1] + (outline.closed ? 0 : 1),
                        ring.cells[1] + ring.outer_room + 1, 1}};
  ring.mapping = std::make_shared<RingMapping>(std::move(table), nodes);
  return ring;
}

/// Cells that only just resolve a bend would stop the error from falling with the spacing. So from
/// the spacing at which the wall turns by `mean_turn` a cell, the grid keeps its shape and is
/// refined in proportion. This is the spacing over that one.
double proportional_fineness(const Wall& wall, double spacing) {
  constexpr double mean_turn = 0.15;
  double turning = 0;
  for (int k = 1; k < count(wall.angle); ++k)
    turning += std::abs(wall.angle[k] - wall.angle[k - 1]);
  return std::max(turning * spacing / wall.length / mean_turn, 1.0 / 16);
}

}  // namespace

Ring make_ring(const Outline& outline, const Wall& wall, double spacing, double width,
               const GridSpec& spec, bool as_released) {
  constexpr int most_rows = 64;
  const bool proportional = wall.fixed && spec.cells.empty();
  for (double fineness = proportional ? proportional_fineness(wall, spacing) : 1; fineness < 1;
       fineness *= 2) {
    try {
      // One small feature of a long wall must not multiply the rows all along it.
      Ring ring = ring_of_fineness(outline, wall, spacing, width, spec, fineness, as_released);
      if (ring.cells[1] <= most_rows + 2 * width / spacing) return ring;
    } catch (const GridFailure&) {
      continue;  // a hollow is too narrow for the coarser grid
    }
  }
  return ring_of_fineness(outline, wall, spacing, width, spec, 1, as_released);
}

}  // namespace overwave::curve
