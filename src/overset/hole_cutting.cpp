#include "overset/assembly.hpp"

namespace overwave {
namespace {

/// A block that no wall comes near is all inside or all outside, so the work follows the walls.
void collect_hidden(const ComponentGrid& grid, int number, const WallIndex& walls,
                    const IndexBox& block, const IndexBox& known, std::vector<Span>& hidden) {
  if (known.contains(block.lo) && known.contains(shifted(block.hi, {-1, -1, -1}))) return;
  const Bounds bounds = bounds_of(grid, block);
  if (block.size() > 1 && walls.near_other_wall(number, bounds.center(), bounds.radius())) {
    for (const IndexBox& half : halves_of(block))
      collect_hidden(grid, number, walls, half, known, hidden);
  } else if (walls.outside(number, grid.position(block.lo))) {
    const IndexSet all(block);
    hidden.insert(hidden.end(), all.spans().begin(), all.spans().end());
  }
}

/// Whether a grid has a wall of its own at `index` that faces the way of `normal`.
bool shares_wall(const ComponentGrid& grid, const Vec3& index, const Vec3& normal) {
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const int axis = face / 2;
    const int side = face % 2;
    if (grid.wall(axis, side) != nullptr &&
        std::abs(index[axis] - grid.nodes.end(axis, side)) < 0.5 &&
        dot(metric_at(*grid.mapping, index).outward_normal(axis, side), normal) > 0.9) {
      return true;
    }
  }
  return false;
}

}  // namespace

Index3 nearest_node(const ComponentGrid& grid, const Vec3& index) {
  Index3 node{};
  for (int axis = 0; axis < grid.dimension; ++axis) node[axis] = nearest_line(index[axis]);
  return grid.wrapped(node);
}

IndexSet nodes_behind_walls(const ComponentGrid& grid, int number, const WallIndex& walls,
                            const IndexBox& known) {
  if (walls.faces().empty()) return {};
  const std::vector<IndexBox> tiles = tiles_of(grid.nodes, grid.is_box() ? 64 : 16);
  std::vector<Span> hidden;
#pragma omp parallel for schedule(dynamic) if (tiles.size() > 16)
  for (const IndexBox& tile : tiles) {
    std::vector<Span> part;
    collect_hidden(grid, number, walls, tile, known, part);
    const IndexSet merged(std::move(part));
#pragma omp critical
    hidden.insert(hidden.end(), merged.spans().begin(), merged.spans().end());
  }
  return IndexSet(std::move(hidden));
}

std::vector<IndexSet> nodes_crossed_by_walls(const std::vector<ComponentGrid>& grids,
                                             const WallIndex& walls, const GridFinder& finder) {
  std::vector<std::vector<Index3>> crossed(grids.size());
  std::vector<Location> found;
  for (const Face& face : walls.faces()) {
    const ComponentGrid& owner = walls.grids()[face.grid];
    for_each_node(owner.nodes.face(face.axis, face.side), [&](const Index3& node) {
      finder.locate(owner.position(node), found, 0, face.grid);
      for (const auto& [grid, index] : found) {
        const Metric metric = metric_at(*owner.mapping, to_vec3(node));
        if (!shares_wall(grids[grid], index, metric.outward_normal(face.axis, face.side))) {
          crossed[grid].push_back(nearest_node(grids[grid], index));
        }
      }
    });
  }
  return {crossed.begin(), crossed.end()};
}

}  // namespace overwave
