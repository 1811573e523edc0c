#include "geometry/curve/ring.hpp"

#include <algorithm>
#include <utility>

#include "geometry/curve/polyline.hpp"
#include "geometry/curve/ring_mapping.hpp"
#include "geometry/grid_draft.hpp"

namespace overwave::curve {
namespace {

constexpr int ghost_rows = 3;
constexpr int ghost_columns = 7;
constexpr const char* too_narrow = "the outline has a gap or a hollow too narrow for its grid";

/// The fourth power of the lines needed for a unit of xi or eta, so that neighbouring cells differ
/// little in size and direction. Powers combine the demands without the kinks of a maximum.
double bend_demand(const MapJet& jet) {
  constexpr double change_per_cell = 0.25;
  const Point first = jet[2] / jet[1];
  const Point second = jet[3] / jet[1] - first * first;
  return (std::norm(first) * std::norm(first) + std::norm(second) / 4) /
         std::pow(change_per_cell, 4);
}

double size_demand(const MapJet& jet, double spacing) {
  return std::pow(std::norm(jet[1]) / (spacing * spacing), 2);
}

/// How near a row comes to the wall, and where.
struct Clearance {
  double distance = Bounds::far;
  int column = 0;
};

Clearance clearance(const Row& row, const Polyline& wall) {
  Clearance least;
  for (int k = 0; k < count(row.jets); ++k) {
    const double distance = wall.distance(row.jets[k][0]);
    if (distance < least.distance) least = {distance, k};
  }
  return least;
}

/// What a first march from the wall, along the lines through its samples, finds the grid to need.
struct Survey {
  CellSizes along;
  Division across;
};

Survey survey(const Wall& wall, const Polyline& boundary, const BandMap& map, double spacing,
              double width) {
  const std::vector<double> xi(map.sample_xi().begin(),
                               map.sample_xi().begin() + count(wall.points));
  const Row first = wall_row(wall, map, xi);
  double first_cell = spacing / first.largest_stretch();
  for (const MapJet& jet : first.jets) {
    first_cell = std::min(first_cell, std::pow(bend_demand(jet), -0.25));
  }

  Row row = first;
  Clearance reached{0, 0};
  while (reached.distance < 0.995 * width) {
    const double step =
        std::min({first_cell + 0.6 * row.eta, spacing / row.largest_stretch(),
                  1.01 * (width - reached.distance) / std::abs(row.jets[reached.column][1])});
    if (row.eta + step > map.max_eta()) throw GridFailure{too_narrow, wall.points[reached.column]};
    row = next_row(row, row.eta + step, map, xi);
    const Clearance next = clearance(row, boundary);
    if (next.distance <= reached.distance + 1e-4 * spacing * step / row.eta)
      throw GridFailure{too_narrow, wall.points[next.column]};
    reached = next;
  }

  Survey found{{xi, {}, wall.closed}, {}};
  for (int k = 0; k < count(xi); ++k) {
    const double size =
        (size_demand(first.jets[k], spacing) + size_demand(row.jets[k], spacing)) / 2;
    found.along.size.push_back(std::pow(size + bend_demand(first.jets[k]), -0.25));
  }
  limit_growth(found.along, 0.2);
  found.across.length = row.eta;
  found.across.spacing = 1.2 * spacing / row.largest_stretch();
  found.across.wall_spacing = first_cell;
  found.across.walls = {true, false};
  return found;
}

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
             const BandMap& map, double spacing) {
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
  const int stated = static_cast<int>(table.across.cells());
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
    while (std::abs(wall.points[sample + step] - tip) < wall.extension) sample += step;
    return sample;
  };
  const auto is_free = [&](int end) { return !outline.closed && !outline.feet[end]; };
  return {map.sample_xi()[is_free(0) ? extension_end(0, 1) : 0],
          map.sample_xi()[is_free(1) ? extension_end(wall.intervals(), -1) : wall.intervals()]};
}

}  // namespace

Ring make_ring(const Outline& outline, const Wall& wall, double spacing, double width,
               const GridSpec& spec) {
  const BandMap map(wall, std::max(width, reach_cells * spacing));
  const Polyline boundary(wall.points, false);
  Survey needs = survey(wall, boundary, map, spacing, width);
  const std::array<double, 2> range = stated_range(outline, wall, map);
  const int padding = outline.closed ? 0 : ghost_columns;
  const auto stated_lines = [&](const Lines& lines) {
    return std::array{static_cast<int>(std::lround(lines.index_of(range[0]))),
                      static_cast<int>(std::lround(lines.index_of(range[1])))};
  };

  int total =
      std::max(outline.closed ? 24 : 12, static_cast<int>(std::ceil(cells_needed(needs.along))));
  Lines along = spread_lines(needs.along, total, padding);
  std::array<int, 2> ends = stated_lines(along);
  if (!spec.cells.empty()) {
    total = static_cast<int>(std::lround(1.0 * total * spec.cells[0] / (ends[1] - ends[0])));
    along = spread_lines(needs.along, total, padding);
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
  ring.cells = {ends[1] - ends[0], static_cast<int>(table.across.cells())};
  ring.outer_room = add_rows(table, outline, wall, boundary, map, spacing);
  ring.end_room = {ends[0], total - ends[1]};
  if (outline.reversed) std::swap(ring.end_room[0], ring.end_room[1]);
  const IndexBox nodes{{-ring.end_room[0], 0, 0},
                       {ring.cells[0] + ring.end_room[1] + (outline.closed ? 0 : 1),
                        ring.cells[1] + ring.outer_room + 1, 1}};
  ring.mapping = std::make_shared<RingMapping>(std::move(table), nodes);
  return ring;
}

}  // namespace overwave::curve
