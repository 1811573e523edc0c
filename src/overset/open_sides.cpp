#include "overset/open_sides.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>
#include <utility>

#include "overset/bounds.hpp"

namespace overwave {
namespace {

void refuse_covered_sides(const ComponentGrid& grid, const GridMask& mask,
                          const std::array<int, 6>& layer_cells) {
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    if (layer_cells[face] == 0) continue;
    const IndexSet covered = IndexSet(grid.nodes.face(face / 2, face % 2)) - mask.discretisation;
    if (covered.empty()) continue;
    throw InputError(
        grid.origin,
        fmt::format(
            R"(grid "{}": its absorbing side {} meets another grid at {})", grid.name,
            grid.sides[face / 2][face % 2].name,
            describe_position(grid.position(covered.spans().front().first()), grid.dimension)),
        "No other grid may reach an absorbing side or its layer. Make the box larger, and give "
        "the sides next to that one a boundary.");
  }
}

}  // namespace

void open_sides(ComponentGrid& grid, GridMask& mask, const LayerSizes& sizes, int order,
                std::vector<std::string>& notes) {
  refuse_covered_sides(grid, mask, sizes.cells);
  add_layers(grid, sizes, order_on(grid, order));
  if (!grid.layer) return;
  const IndexBox& stated = grid.layer->stated;
  mask.discretisation = mask.discretisation | (IndexSet(grid.nodes) - IndexSet(stated));
  std::set<int> cells(sizes.cells.begin(), sizes.cells.end());
  cells.erase(0);
  notes.push_back(fmt::format(
      R"(grid "{}" has absorbing layers of {} cells, with {} more points, of the {} kind)",
      grid.name, fmt::join(cells, " and "), grid.nodes.size() - stated.size(),
      sizes.matched ? "perfectly matched (PML)" : "supergrid"));
}

OversetGrid stated_part(OversetGrid overset) {
  for (std::size_t n = 0; n < overset.grids.size(); ++n) {
    if (!overset.grids[n].layer) continue;
    overset.grids[n] = without_layers(std::move(overset.grids[n]));
    IndexSet& points = overset.masks[n].discretisation;
    points = points.clipped(overset.grids[n].nodes);
  }
  return overset;
}

}  // namespace overwave
