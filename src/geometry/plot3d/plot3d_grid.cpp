#include "geometry/plot3d/plot3d_grid.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <utility>

#include "geometry/grid_draft.hpp"
#include "geometry/plot3d/block_grid.hpp"
#include "geometry/plot3d/read_plot3d.hpp"
#include "geometry/plot3d/reshape_block.hpp"

namespace overwave {
namespace {

std::vector<Block> chosen_blocks(const GridSpec& spec, const Plot3dSpec& plot3d, Geometry& report) {
  Plot3dFile file = read_plot3d(plot3d.file, spec.origin);
  const std::string name = std::filesystem::path(plot3d.file).filename().string();
  const int count = static_cast<int>(file.blocks.size());
  const std::string contents = fmt::format("{} has {} block{}", name, count, count > 1 ? "s" : "");
  if (plot3d.block && (*plot3d.block < 1 || *plot3d.block > count)) {
    throw grid_error(spec, fmt::format("there is no block {}: {}", *plot3d.block, contents),
                     "Blocks are counted from 1.");
  }
  report.notes.push_back(fmt::format("grid \"{}\": {} ({})", spec.name, contents, file.form));
  std::vector<Block> blocks;
  for (int number = plot3d.block.value_or(1); number <= plot3d.block.value_or(count); ++number) {
    auto& [table, blanked] = file.blocks[number - 1];
    const std::string letters("ijk", table.dimension);
    blocks.push_back({spec, fmt::format("block {} of {}", number, name), std::move(table),
                      std::move(blanked), letters});
  }
  return blocks;
}

/// Blanks say that other grids take over, but give no wall: a lone block can only solve on them.
void settle_blanks(Block& block, bool alone, Geometry& report) {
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

void prepare(Block& block, const Plot3dSpec& plot3d, const Domain& domain, Geometry& report) {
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

std::vector<ComponentGrid> build_plot3d_grids(const GridSpec& spec, const Plot3dSpec& plot3d,
                                              const Domain& domain, Geometry& report) {
  if (!spec.cells.empty() || spec.wall_spacing) {
    throw grid_error(spec, "a Plot3D grid has the points of its file",
                     "Remove `cells` and `wall_spacing`.");
  }
  std::vector<Block> blocks = chosen_blocks(spec, plot3d, report);
  for (Block& block : blocks) {
    settle_blanks(block, domain.grids.size() == 1 && blocks.size() == 1, report);
    prepare(block, plot3d, domain, report);
  }
  std::vector<ComponentGrid> grids;
  std::vector<std::string> side_names;
  for (Block& block : blocks) {
    grids.push_back(grid_of_block(std::move(block), side_names, report));
    if (blocks.size() > 1) grids.back().name += fmt::format("-{}", grids.size());
  }
  check_side_names(spec, side_names);
  return grids;
}

double count_plot3d_nodes(const GridSpec& spec, const Plot3dSpec& plot3d) {
  Geometry unused;
  double count = 0;
  for (const Block& block : chosen_blocks(spec, plot3d, unused)) {
    count += static_cast<double>(block.table.nodes.size());
  }
  return count;
}

}  // namespace overwave
