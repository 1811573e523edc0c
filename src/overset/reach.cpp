#include "overset/reach.hpp"

namespace overwave {

IndexSet star_reach(const ComponentGrid& grid, const IndexSet& set, int radius) {
  IndexSet reach;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    reach = reach | set.swept(axis, -radius, radius);
  }
  return reach;
}

IndexSet cube_reach(const ComponentGrid& grid, const IndexSet& set, int radius) {
  IndexSet reach = set;
  for (int axis = 0; axis < grid.dimension; ++axis) reach = reach.swept(axis, -radius, radius);
  return reach;
}

IndexSet laplacian_reach(const ComponentGrid& grid, const IndexSet& set, int times) {
  if (!grid.mapping->orthogonal()) return cube_reach(grid, set, times);
  IndexSet reach = set;
  for (int pass = 0; pass < times; ++pass) reach = star_reach(grid, reach, 1);
  return reach;
}

IndexSet closure_reach(const ComponentGrid& grid, const IndexSet& set) {
  const int lines = grid.closure_lines();
  IndexSet whole_lines, reach;
  for (int face = 0; face < 2 * grid.dimension && lines > 0; ++face) {
    const int axis = face / 2;
    if (grid.wall(axis, face % 2) == nullptr) continue;
    IndexBox closure = grid.nodes.grown(grid.dimension, lines);
    closure.lo[axis] = face % 2 == 0 ? grid.nodes.lo[axis] : grid.nodes.hi[axis] - lines;
    closure.hi[axis] = closure.lo[axis] + lines;
    const IndexSet own =
        (set | whole_lines).clipped(closure).swept(axis, 1 - lines, lines - 1).clipped(closure);
    whole_lines = whole_lines | own;
    const int sideways = grid.mapping->orthogonal() ? 0 : grid.self_adjoint_order / 2;
    reach = reach | cube_reach(grid, own, sideways).clipped(closure);
  }
  return reach;
}

IndexSet step_reach(const ComponentGrid& grid, const IndexSet& set, int order) {
  return laplacian_reach(grid, set, order / 2) | star_reach(grid, set, halo_width(order)) |
         closure_reach(grid, set);
}

IndexSet between_walls(const ComponentGrid& grid, const IndexSet& set) {
  IndexBox box = set.bounds();
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (grid.wall(axis, 0) != nullptr) box.lo[axis] = grid.nodes.lo[axis];
    if (grid.wall(axis, 1) != nullptr) box.hi[axis] = grid.nodes.hi[axis];
  }
  return set.clipped(box);
}

IndexSet within_grid(const ComponentGrid& grid, const IndexSet& set) {
  IndexSet folded = set;
  const IndexBox bounds = set.bounds();
  for (int axis = 0; axis < grid.dimension; ++axis) {
    if (!grid.periodic[axis]) continue;
    const int period = grid.nodes.hi[axis];
    const IndexSet unfolded = folded;
    for (int by = period; bounds.lo[axis] + by < period; by += period) {
      folded = folded | unfolded.shifted(shifted(Index3{}, axis, by));
    }
    for (int by = period; bounds.hi[axis] - by > 0; by += period) {
      folded = folded | unfolded.shifted(shifted(Index3{}, axis, -by));
    }
  }
  return folded.clipped(grid.nodes);
}

IndexSet block_corners(const ComponentGrid& grid, const IndexSet& set, int width) {
  IndexSet corners = set;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    IndexSet line = corners;
    if (grid.periodic[axis]) {
      const int period = grid.nodes.hi[axis];
      for (int by = period; by < period + width; by += period) {
        line = line | corners.shifted(shifted(Index3{}, axis, by));
      }
    }
    // Each pass doubles the length that is known to lie in the line.
    for (int known = 1; known < width;) {
      const int by = std::min(known, width - known);
      line = line & line.shifted(shifted(Index3{}, axis, -by));
      known += by;
    }
    corners = grid.periodic[axis] ? corners & line : line;
  }
  return corners;
}

}  // namespace overwave
