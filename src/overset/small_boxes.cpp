#include "overset/small_boxes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "overset/grid_finder.hpp"

namespace overwave {
namespace {

/// The cells of the coarser box that a widened side leaves free, for the overlap.
constexpr double clearance = 4;

/// The lines to add at the low and the high end of an axis.
using Lines = std::array<int, 2>;

void add_lines(IndexBox& nodes, int face, int lines) {
  (face % 2 == 0 ? nodes.lo : nodes.hi)[face / 2] += face % 2 == 0 ? -lines : lines;
}

bool has_wall_at(const ComponentGrid& grid, const Vec3& x, const WallTag& tag) {
  const std::optional<Vec3> index = grid.mapping->locate(x - grid.offset);
  for (int face = 0; index && face < 2 * grid.dimension; ++face) {
    const WallTag* wall = grid.wall(face / 2, face % 2);
    const double depth = (*index)[face / 2] - grid.nodes.end(face / 2, face % 2);
    if (wall != nullptr && wall->boundary == tag.boundary && std::abs(depth) < 1e-6) return true;
  }
  return false;
}

/// New lines lengthen the walls beside them. That leaves the problem as it is only if every other
/// grid there has the same wall.
bool keeps_walls(const std::vector<ComponentGrid>& grids, const GridFinder& finder, int number,
                 int face, int lines) {
  const ComponentGrid& grid = grids[number];
  IndexBox added = grid.nodes.face(face / 2, face % 2);
  add_lines(added, face, lines);
  for (int beside = 0; beside < 2 * grid.dimension; ++beside) {
    const WallTag* wall = grid.wall(beside / 2, beside % 2);
    if (wall == nullptr || beside / 2 == face / 2) continue;
    const IndexBox strip = added.face(beside / 2, beside % 2);
    for (const int other : finder.near(bounds_of(grid, strip))) {
      for (const Index3& end : {strip.lo, shifted(strip.hi, {-1, -1, -1})}) {
        if (other != number && !has_wall_at(grids[other], grid.position(end), *wall)) return false;
      }
    }
  }
  return true;
}

/// The lines that fit beyond a side of a box, inside a coarser one.
int room_beyond(const ComponentGrid& grid, int face, const ComponentGrid& parent) {
  const int axis = face / 2;
  if (grid.sides[axis][face % 2].wall || grid.sides[axis][face % 2].room == 0) return 0;
  const IndexBox side = grid.nodes.face(axis, face % 2);
  const Vec3 outwards = (face % 2 == 0 ? -1.0 : 1.0) * grid.mapping->tangents({})[axis];
  const Metric metric = metric_at(*parent.mapping, {});
  double lines = 1e6;
  for (const Index3& end : {side.lo, shifted(side.hi, {-1, -1, -1})}) {
    const std::optional<Vec3> index = parent.mapping->locate(grid.position(end) - parent.offset);
    if (!index) return 0;
    for (int k = 0; k < grid.dimension; ++k) {
      const double inside = std::min((*index)[k] - parent.nodes.lo[k],
                                     parent.nodes.lo[k] + parent.cells(k) - (*index)[k]);
      if (inside < -wall_tolerance) return 0;
      const double rate = dot(outwards, metric.gradient[k]);
      if (std::abs(rate) < 1e-9) continue;
      const double room = (parent.nodes.end(k, rate > 0 ? 1 : 0) - (*index)[k]) / rate;
      lines = std::min(lines, room - clearance / std::abs(rate) + 1e-6);
    }
  }
  return static_cast<int>(std::max(lines, 0.0));
}

/// The lines that a box lacks along an axis, against the highest of the earlier boxes that hold it.
Lines missing_lines(const std::vector<ComponentGrid>& grids, const GridFinder& finder, int number,
                    int axis) {
  const ComponentGrid& grid = grids[number];
  const Vec3 middle =
      0.5 * (to_vec3(grid.nodes.lo) + to_vec3(shifted(grid.nodes.hi, {-1, -1, -1})));
  std::vector<Location> found;
  finder.locate(grid.position(middle), found, 0, number);
  const auto at = std::find_if(found.begin(), found.end(), [&](const Location& each) {
    return each.grid < number && grids[each.grid].is_box();
  });
  if (at == found.end() || grid.periodic[axis]) return {};
  const ComponentGrid& parent = grids[at->grid];
  const Vec3 ratios = refinement_ratios(grid.mapping->tangents(middle),
                                        metric_at(*parent.mapping, at->index), grid.dimension);
  const int missing =
      static_cast<int>(std::ceil(coarse_band_cells * ratios[axis] - 1e-6)) - grid.cells(axis);
  if (missing <= 0 || *std::max_element(ratios.begin(), ratios.end()) <= plain_refinement)
    return {};

  Lines room{};
  for (int side = 0; side < 2; ++side) {
    room[side] = std::min(room_beyond(grid, 2 * axis + side, parent), missing);
    if (!keeps_walls(grids, finder, number, 2 * axis + side, room[side])) room[side] = 0;
  }
  const int low = std::min(room[0], std::max(missing / 2, missing - room[1]));
  return {low, std::min(room[1], missing - low)};
}

}  // namespace

Vec3 refinement_ratios(const Frame& tangents, const Metric& other, int dimension) {
  Vec3 ratios;
  for (int k = 0; k < dimension; ++k) {
    Vec3 crossed;
    for (int l = 0; l < dimension; ++l) crossed[l] = dot(tangents[k], other.gradient[l]);
    ratios[k] = 1 / norm(crossed);
  }
  return ratios;
}

std::vector<std::string> widen_small_boxes(std::vector<ComponentGrid>& grids) {
  // The boxes that fill in beside an outline have been fitted to it.
  std::set<int> curved;
  for (const ComponentGrid& grid : grids) {
    if (!grid.is_box()) curved.insert(grid.family);
  }
  std::map<std::pair<int, int>, Lines> lines;  // by family and axis, since copies must stay alike
  std::optional<GridFinder> finder;
  for (int number = 1; number < static_cast<int>(grids.size()); ++number) {
    const ComponentGrid& grid = grids[number];
    if (curved.count(grid.family) > 0) continue;
    if (!finder) finder.emplace(grids, std::vector<Vec3>());
    for (int axis = 0; axis < grid.dimension; ++axis) {
      const Lines missing = missing_lines(grids, *finder, number, axis);
      Lines& least = lines.try_emplace({grid.family, axis}, missing).first->second;
      least = {std::min(least[0], missing[0]), std::min(least[1], missing[1])};
    }
  }
  std::vector<std::string> notes;
  int noted = -1;
  for (ComponentGrid& grid : grids) {
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      const auto found = lines.find({grid.family, face / 2});
      const int count = found == lines.end() ? 0 : found->second[face % 2];
      if (count == 0) continue;
      grid.sides[face / 2][face % 2].added += count;
      add_lines(grid.nodes, face, count);
      if (std::exchange(noted, grid.family) == grid.family) continue;
      notes.push_back(fmt::format(
          R"(grid "{}" is widened: a fine box under {} coarse cells across can be unstable)",
          grid.name, coarse_band_cells));
    }
  }
  return notes;
}

}  // namespace overwave
