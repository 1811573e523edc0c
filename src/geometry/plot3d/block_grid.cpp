#include "geometry/plot3d/block_grid.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "geometry/grid_draft.hpp"
#include "geometry/plot3d/check_block.hpp"
#include "geometry/plot3d/reshape_block.hpp"
#include "geometry/tabulated_mapping.hpp"

namespace overwave {

void prepare_block(Block& block, const std::optional<std::array<bool, 3>>& periodic,
                   Geometry& report) {
  check_cells(block);
  split_short_axes(block, report);
  if (block.parts != Index3{1, 1, 1}) check_cells(block);
  close_periodic_axes(block, periodic, report);
  for (int axis = 0; axis < block.table.dimension; ++axis) {
    if (!block.table.periodic[axis] || block.table.nodes.extent(axis) > least_cells) continue;
    throw block.error(fmt::format("it has too few cells round its axis {}", block.letters[axis]),
                      "Refine the grid.");
  }
}

ComponentGrid grid_of_block(Block block, std::vector<std::string>& side_names, Geometry& report) {
  const auto mapping = std::make_shared<TabulatedMapping>(block.table);
  check_no_cut(block, *mapping);
  check_metrics(block, *mapping);
  ComponentGrid grid = start_grid(block.spec, block.table.dimension);
  grid.mapping = mapping;
  grid.nodes = block.table.nodes;
  grid.periodic = block.table.periodic;
  grid.blanked = std::move(block.blanked);
  std::vector<std::string> rough;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    for (int end = 0; end < 2 && !grid.periodic[axis]; ++end) {
      const std::string name = block.side_name(axis, end);
      grid.sides[axis][end] = named_side(block.spec, name);
      if (grid.wall(axis, end) != nullptr && !mapping->smooth_at(axis, end)) rough.push_back(name);
      if (std::count(side_names.begin(), side_names.end(), name) == 0) side_names.push_back(name);
    }
  }
  if (!rough.empty()) {
    report.warnings.push_back(fmt::format(
        "grid \"{}\": {} is too rough or coarse at {} for ghost lines of full order; expect larger "
        "errors there",
        block.spec.name, block.title, fmt::join(rough, ", ")));
  }
  return grid;
}

}  // namespace overwave
