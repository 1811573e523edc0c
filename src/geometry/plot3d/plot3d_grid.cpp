#include "geometry/plot3d/plot3d_grid.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <memory>
#include <utility>

#include "geometry/grid_draft.hpp"
#include "geometry/plot3d/read_plot3d.hpp"
#include "geometry/tabulated_mapping.hpp"

namespace overwave {
namespace {

std::vector<NodeBlock> chosen_blocks(const GridSpec& spec, const Plot3dSpec& plot3d,
                                     Geometry& report) {
  Plot3dFile file = read_plot3d(plot3d.file, spec.origin);
  const std::string name = std::filesystem::path(plot3d.file).filename().string();
  const int count = static_cast<int>(file.blocks.size());
  const std::string contents = fmt::format("{} has {} block{}", name, count, count > 1 ? "s" : "");
  if (plot3d.block && (*plot3d.block < 1 || *plot3d.block > count)) {
    throw grid_error(spec, fmt::format("there is no block {}: {}", *plot3d.block, contents),
                     "Blocks are counted from 1.");
  }
  report.notes.push_back(fmt::format("grid \"{}\": {} ({})", spec.name, contents, file.form));
  std::vector<NodeBlock> blocks;
  for (int number = plot3d.block.value_or(1); number <= plot3d.block.value_or(count); ++number) {
    auto& [table, blanked] = file.blocks[number - 1];
    const std::string letters("ijk", table.dimension);
    blocks.push_back({spec, fmt::format("block {} of {}", number, name), std::move(table),
                      std::move(blanked), letters});
  }
  return blocks;
}

/// Blanks say that other grids take over, but give no wall: a lone block can only solve on them.
void settle_blanks(NodeBlock& block, bool alone, Geometry& report) {
  if (block.blanked.empty()) return;
  const std::string found = fmt::format(
      "grid \"{}\": {} has {} blanked points (iblank 0), the first at {}; ", block.spec.name,
      block.title, block.blanked.size(), block.index_name(block.blanked[0]));
  if (!alone) return report.notes.push_back(found + "they are not used");
  report.warnings.push_back(found +
                            "no other grid covers them, so waves pass through them. To make them "
                            "a body, add a grid with its wall");
  block.blanked.clear();
}

void prepare(NodeBlock& block, const Plot3dSpec& plot3d, const Domain& domain, Geometry& report) {
  if (domain.dimension != 3) drop_thin_axis(block, report);
  if (domain.dimension != 0 && domain.dimension != block.table.dimension) {
    throw block.error(
        fmt::format("it is {}D, but the case is {}D", block.table.dimension, domain.dimension),
        "A 2D case takes a 2D block, or a 3D one with one or two planes along an axis.");
  }
  for (int axis = 0; axis < 3 && plot3d.periodic; ++axis) {
    if (!(*plot3d.periodic)[axis] || block.letters.find("ijk"[axis]) != std::string::npos) continue;
    throw block.error(fmt::format("it has no axis {} that could be periodic", "ijk"[axis]),
                      fmt::format("Its axes are {}.", fmt::join(block.letters, " and ")));
  }
  prepare_block(block, plot3d.periodic, report);
}

}  // namespace

void prepare_block(NodeBlock& block, const std::optional<std::array<bool, 3>>& periodic,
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

ComponentGrid grid_of_block(NodeBlock block, std::vector<std::string>& side_names,
                            Geometry& report) {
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

std::vector<ComponentGrid> build_plot3d_grids(const GridSpec& spec, const Plot3dSpec& plot3d,
                                              const Domain& domain, Geometry& report) {
  if (!spec.cells.empty() || spec.wall_spacing) {
    throw grid_error(spec, "a Plot3D grid has the points of its file",
                     "Remove `cells` and `wall_spacing`.");
  }
  std::vector<NodeBlock> blocks = chosen_blocks(spec, plot3d, report);
  for (NodeBlock& block : blocks) {
    settle_blanks(block, domain.grids.size() == 1 && blocks.size() == 1, report);
    prepare(block, plot3d, domain, report);
  }
  std::vector<ComponentGrid> grids;
  std::vector<std::string> side_names;
  for (NodeBlock& block : blocks) {
    grids.push_back(grid_of_block(std::move(block), side_names, report));
    if (blocks.size() > 1) grids.back().name += fmt::format("-{}", grids.size());
  }
  check_side_names(spec, side_names);
  return grids;
}

double count_plot3d_nodes(const GridSpec& spec, const Plot3dSpec& plot3d) {
  Geometry unused;
  double count = 0;
  for (const NodeBlock& block : chosen_blocks(spec, plot3d, unused)) {
    count += static_cast<double>(block.table.nodes.size());
  }
  return count;
}

}  // namespace overwave
