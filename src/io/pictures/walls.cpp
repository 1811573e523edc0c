#include "io/pictures/figure.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <tuple>

#include "geometry/bodies/body.hpp"
#include "io/pictures/used_cells.hpp"
#include "overset/bodies/triangles.hpp"

namespace overwave::pictures {
namespace {

using Chain = std::vector<Vec3>;

struct Wall {
  int grid, axis, side;
};

std::vector<Wall> walls_of(const OversetGrid& overset) {
  std::vector<Wall> walls;
  for (int grid = 0; grid < static_cast<int>(overset.grids.size()); ++grid) {
    for (int axis = 0; axis < overset.dimension; ++axis) {
      for (const int side : {0, 1}) {
        if (overset.grids[grid].wall(axis, side)) walls.push_back({grid, axis, side});
      }
    }
  }
  return walls;
}

/// One face of a block that has walls all round it encloses nothing.
bool is_framed(const ComponentGrid& grid, int axis) {
  for (const int along : {(axis + 1) % 3, (axis + 2) % 3}) {
    if (!grid.wall(along, 0) || !grid.wall(along, 1)) return false;
  }
  return true;
}

bool is_flat(const Bounds& bounds, int dimension) {
  const Vec3 extent = bounds.max - bounds.min;
  return *std::min_element(extent.begin(), extent.begin() + dimension) <= 1e-6 * norm(extent);
}

/// Points lie a few pixels apart, however large or small the cells are.
void trace_curve(const ComponentGrid& grid, const IndexSet& edges, int along, double pixel_size,
                 std::vector<Chain>& chains) {
  std::optional<Index3> expected;
  for_each_node(edges, [&](const Index3& node) {
    const Index3 next = shifted(node, along, 1);
    if (node != expected) chains.push_back({grid.position(node)});
    expected = next;
    const double length = norm(grid.position(next) - chains.back().back()) / pixel_size;
    const int pieces = static_cast<int>(std::clamp(length / 3, 1.0, 64.0));
    for (int piece = 1; piece <= pieces; ++piece) {
      Vec3 index = to_vec3(node);
      index[along] += static_cast<double>(piece) / pieces;
      chains.back().push_back(grid.position(index));
    }
  });
}

void trace_surface(const ComponentGrid& grid, const IndexSet& quads, const Wall& wall,
                   const Slice& slice, std::vector<Chain>& chains) {
  // A coarse wall is cut finer, so that its curves do not show as polygons.
  const int first = (wall.axis + 1) % 3, second = (wall.axis + 2) % 3;
  const double count = std::max<double>(1, quads.size());
  const int pieces = grid.is_box() ? 1 : 1 + static_cast<int>(48 / std::sqrt(count));
  std::vector<Vec3> positions((pieces + 1) * (pieces + 1));
  const auto at = [&](int i, int j) -> Vec3& { return positions[j * (pieces + 1) + i]; };
  for_each_node(quads, [&](const Index3& node) {
    for_each_node(IndexBox{{}, {pieces + 1, pieces + 1, 1}}, [&](const Index3& part) {
      Vec3 index = to_vec3(node);
      index[first] += 1.0 * part[0] / pieces;
      index[second] += 1.0 * part[1] / pieces;
      at(part[0], part[1]) = grid.position(index);
    });
    for_each_node(IndexBox{{}, {pieces, pieces, 1}}, [&](const Index3& part) {
      const int i = part[0], j = part[1];
      Chain crossings =
          crossings_of(std::array{at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)},
                       slice.normal(), slice.level());
      if (!crossings.empty()) chains.push_back(std::move(crossings));
    });
  });
}

}  // namespace

std::vector<Bounds> find_bodies(const OversetGrid& overset) {
  std::map<std::tuple<int, std::array<double, 3>, std::string>, Bounds> merged;
  for (const Wall& wall : walls_of(overset)) {
    const ComponentGrid& grid = overset.grids[wall.grid];
    if (grid.is_box() || is_framed(grid, wall.axis)) continue;
    const std::string& name = grid.sides[wall.axis][wall.side].name;
    const Bounds part = bounds_of(grid, grid.nodes.face(wall.axis, wall.side));
    Bounds& whole = merged.try_emplace({grid.family, grid.offset, name}, part).first->second;
    whole.include(part.min);
    whole.include(part.max);
  }
  std::vector<Bounds> bodies;
  for (const auto& [key, bounds] : merged) {
    if (!is_flat(bounds, overset.dimension)) bodies.push_back(bounds);
  }
  for (const auto& placed : {overset.bodies, overset.inclusions}) {
    for (std::size_t n = 0; placed && n < placed->list.size(); ++n) {
      const Bounds bounds = bounds_of(placed->list[n].surface);
      if (bounds_of(overset.grids.front()).distance(bounds.center()) == 0) bodies.push_back(bounds);
    }
  }
  return bodies;
}

std::vector<Chain> trace_walls(const OversetGrid& overset, const Slice& slice, WallKind kind) {
  std::vector<Chain> chains;
  for (const Wall& wall : walls_of(overset)) {
    const ComponentGrid& grid = overset.grids[wall.grid];
    if (grid.wall(wall.axis, wall.side)->kind != kind) continue;
    const IndexSet cells =
        used_cells(grid, overset.masks[wall.grid], grid.nodes.face(wall.axis, wall.side));
    if (overset.dimension == 3) {
      trace_surface(grid, cells, wall, slice, chains);
    } else {
      trace_curve(grid, cells, 1 - wall.axis, slice.pixel_size, chains);
    }
  }
  return chains;
}

}  // namespace overwave::pictures
