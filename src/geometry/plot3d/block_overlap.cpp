#include "geometry/plot3d/plot3d_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <variant>

#include "geometry/grid_draft.hpp"

namespace overwave {
namespace {

constexpr const char* overlap_remedy =
    "Blocks must overlap by several cells; they are not joined face to face. Extend them, cover "
    "the seams with another grid, or pick one with `block`.";

/// A block and a box that holds it, with a margin.
struct Placed {
  const ComponentGrid* grid;
  Vec3 min, max;
};

/// Visits the middle of each cell face on the grid's boundary, with its axis and end.
template <class Visit>
void for_each_face(const ComponentGrid& grid, Visit&& visit) {
  IndexBox cells;
  Vec3 middle;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    cells.hi[axis] = grid.cells(axis);
    middle[axis] = 0.5;
  }
  for (int axis = 0; axis < grid.dimension; ++axis) {
    for (int end = 0; end < 2 && !grid.periodic[axis]; ++end) {
      for_each_node(cells.face(axis, end), [&](const Index3& cell) {
        Vec3 index = to_vec3(cell) + middle;
        index[axis] = cell[axis] + end;
        visit(index, axis, end);
      });
    }
  }
}

Placed place(const ComponentGrid& grid) {
  Placed placed{&grid, grid.position(Index3{}), grid.position(Index3{})};
  for_each_face(grid, [&](const Vec3& index, int /*axis*/, int /*end*/) {
    const Vec3 x = grid.position(index);
    for (int c = 0; c < 3; ++c) {
      placed.min[c] = std::min(placed.min[c], x[c]);
      placed.max[c] = std::max(placed.max[c], x[c]);
    }
  });
  const Vec3 margin = 0.1 * (placed.max - placed.min);
  return {&grid, placed.min - margin, placed.max + margin};
}

bool apart(const Placed& a, const Placed& b) {
  for (int c = 0; c < 3; ++c) {
    if (a.min[c] > b.max[c] || b.min[c] > a.max[c]) return true;
  }
  return false;
}

/// Whether x is at least `depth` lines inside the grid.
bool holds(const ComponentGrid& grid, const Vec3& x, double depth) {
  const std::optional<Vec3> index = grid.mapping->locate(x - grid.offset);
  if (!index) return false;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const double inside = std::min((*index)[axis], grid.cells(axis) - (*index)[axis]);
    if (!grid.periodic[axis] && inside < depth) return false;
  }
  return true;
}

struct Contact {
  bool overlap = false;
  const Side* touching_wall = nullptr;
};

/// How the outermost cells of `grid` meet `other`.
Contact contact(const ComponentGrid& grid, const ComponentGrid& other) {
  Contact found;
  for_each_face(grid, [&](Vec3 index, int axis, int end) {
    if (found.overlap) return;
    if (grid.wall(axis, end) != nullptr && holds(other, grid.position(index), -0.05)) {
      found.touching_wall = &grid.sides[axis][end];
    }
    index[axis] += end == 0 ? 0.5 : -0.5;
    found.overlap = holds(other, grid.position(index), 0.05);
  });
  return found;
}

/// Throws if the two only touch, at a wall.
bool overlap(const ComponentGrid& a, const ComponentGrid& b, const Domain& domain) {
  const Contact from_a = contact(a, b);
  if (from_a.overlap) return true;
  const Contact from_b = contact(b, a);
  if (from_b.overlap) return true;
  if (from_a.touching_wall == nullptr && from_b.touching_wall == nullptr) return false;
  const bool first = from_a.touching_wall != nullptr;
  throw grid_error(
      domain.grids[a.family],
      fmt::format("the blocks \"{}\" and \"{}\" do not overlap: they only abut, at {} of \"{}\"",
                  a.name, b.name, (first ? from_a : from_b).touching_wall->name,
                  (first ? a : b).name),
      overlap_remedy);
}

}  // namespace

void check_blocks_overlap(const std::vector<ComponentGrid>& grids, const Domain& domain) {
  std::vector<Placed> blocks;
  for (const ComponentGrid& grid : grids) {
    if (std::holds_alternative<Plot3dSpec>(domain.grids[grid.family].shape)) {
      blocks.push_back(place(grid));
    }
  }
  std::vector<std::size_t> group(blocks.size());
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    group[b] = b;
    for (std::size_t a = 0; a < b; ++a) {
      if (apart(blocks[a], blocks[b]) || !overlap(*blocks[a].grid, *blocks[b].grid, domain))
        continue;
      const std::size_t from = group[b];
      const std::size_t to = group[a];
      std::replace(group.begin(), group.end(), from, to);
    }
  }
  for (std::size_t b = 1; b < blocks.size() && blocks.size() == grids.size(); ++b) {
    if (group[b] == group[0]) continue;
    throw grid_error(
        domain.grids[grids[b].family],
        fmt::format("the blocks \"{}\" and \"{}\" do not overlap, and no grid joins them",
                    grids[0].name, grids[b].name),
        overlap_remedy);
  }
}

}  // namespace overwave
