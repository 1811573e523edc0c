#include "io/grid_layout.hpp"

#include "geometry/absorbing_layer.hpp"

namespace overwave {

std::string grid_group(const ComponentGrid& grid) { return "/grids/" + grid.name; }

std::vector<hsize_t> array_shape(const IndexBox& box, int dimension) {
  std::vector<hsize_t> shape;
  for (int axis = dimension - 1; axis >= 0; --axis) shape.push_back(box.extent(axis));
  return shape;
}

std::uint64_t stored_size(const OversetGrid& overset, Seam seam) {
  std::uint64_t size = 0;
  for (const ComponentGrid& grid : overset.grids) size += stored_nodes(grid, seam).size();
  return size;
}

std::uint64_t metadata_bytes(std::uint64_t objects) { return 16384 + 2048 * objects; }

std::optional<Lattice> lattice_of(const ComponentGrid& grid) {
  if (!grid.is_box()) return {};
  const Frame tangents = grid.mapping->tangents(Vec3{});
  Lattice lattice{grid.position(stated_nodes(grid).lo), {}};
  for (int axis = 0; axis < grid.dimension; ++axis) {
    lattice.spacing[axis] = tangents[axis][axis];
    if (lattice.spacing[axis] <= 0) return {};
    for (int other = 0; other < grid.dimension; ++other) {
      if (other != axis && tangents[axis][other] != 0) return {};
    }
  }
  return lattice;
}

bool has_unused_nodes(const OversetGrid& overset, int grid) {
  const GridMask& mask = overset.masks[grid];
  return mask.discretisation.size() + mask.fringe.size() < overset.grids[grid].nodes.size();
}

}  // namespace overwave
