#include "geometry/grid_draft.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

namespace overwave {

double GridDraft::node_count() const {
  double count = 1;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    count *= cells[axis] + (grid.periodic[axis] ? 0 : 1);
  }
  return count;
}

InputError grid_error(const GridSpec& spec, const std::string& cause, const std::string& remedy) {
  return {spec.origin, fmt::format("grid \"{}\": {}", spec.name, cause), remedy};
}

ComponentGrid start_grid(const GridSpec& spec, int dimension) {
  ComponentGrid grid;
  grid.name = spec.name;
  grid.origin = spec.origin;
  grid.dimension = dimension;

  return grid;
}

Side named_side(const GridSpec& spec, const std::string& name, int room) {
  Side side;
  side.name = name;
  const auto named = spec.walls.find(name);
  side.wall = named != spec.walls.end() ? named->second : spec.every_side;
  side.room = side.wall ? 0 : room;
  return side;
}

void check_side_names(const GridSpec& spec, const std::vector<std::string>& names) {
  for (const auto& wall : spec.walls) {
    if (std::find(names.begin(), names.end(), wall.first) != names.end()) continue;
    throw grid_error(spec, fmt::format("it has no side \"{}\" that could be a wall", wall.first),
                     names.empty() ? "It is periodic along every axis: leave `boundary` out."
                                   : fmt::format("Its sides are {}.", fmt::join(names, ", ")));
  }
}

Division divide_axis(const GridSpec& spec, const Domain& domain, int dimension, int axis,
                     double length, int least) {
  Division division;
  division.length = length;
  division.spacing = domain.spacing;
  if (spec.cells.empty()) {
    if (domain.spacing) return division;
    throw grid_error(spec, "it has no cell size", "Set domain.spacing, or give the grid `cells`.");
  }
  if (static_cast<int>(spec.cells.size()) != dimension) {
    throw grid_error(spec, fmt::format("`cells` has {} counts", spec.cells.size()),
                     fmt::format("Give one for each of its {} axes.", dimension));
  }
  if (spec.cells[axis] < least) {
    throw grid_error(spec,
                     fmt::format("count {} of `cells` is {}, too few", axis + 1, spec.cells[axis]),
                     fmt::format("Give at least {}.", least));
  }
  division.cells = spec.cells[axis];
  return division;
}

Stretching checked_stretching(const GridSpec& spec, const Division& division, double magnitude) {
  const double least_size = 1e-12 * std::max(magnitude, division.length);
  if ((division.walls[0] || division.walls[1]) &&
      division.wall_spacing.value_or(least_size) < least_size) {
    throw grid_error(spec, "its `wall_spacing` is lost in the round-off of its coordinates",
                     "Raise `wall_spacing`, or move the case nearer to the origin.");
  }
  const Stretching stretching(division);
  if (stretching.growth() > 2) {
    throw grid_error(spec,
                     fmt::format("with {} cells, each is up to {:.3g} times the one before it",
                                 stretching.cells(), stretching.growth()),
                     "Raise `cells` or `wall_spacing`, or leave `cells` out.");
  }
  return stretching;
}

ComponentGrid finish_grid(const GridSpec& spec, GridDraft draft) {
  constexpr double most_lines = 1e9;
  constexpr double most_nodes = 1e18;
  ComponentGrid& grid = draft.grid;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (!(draft.cells[axis] < most_lines && draft.node_count() < most_nodes)) {
      throw grid_error(spec, fmt::format("it would have {:.3g} points", draft.node_count()),
                       "Raise domain.spacing, or lower `cells`.");
    }
    grid.nodes.hi[axis] = static_cast<int>(draft.cells[axis]) + (grid.periodic[axis] ? 0 : 1);
  }
  return std::move(grid);
}

}  // namespace overwave
