#include "overset/bounds.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace overwave {

void Bounds::include(const Vec3& x) {
  for (int axis = 0; axis < 3; ++axis) {
    min[axis] = std::min(min[axis], x[axis]);
    max[axis] = std::max(max[axis], x[axis]);
  }
}

double Bounds::distance(const Vec3& x) const {
  Vec3 gap;
  for (int axis = 0; axis < 3; ++axis) {
    gap[axis] = std::max({min[axis] - x[axis], x[axis] - max[axis], 0.0});
  }
  return norm(gap);
}

Bounds bounds_of(const ComponentGrid& grid, const IndexBox& nodes) {
  Bounds bounds{grid.position(nodes.lo), grid.position(nodes.lo)};
  if (grid.is_box()) {
    for_each_node(IndexBox{{0, 0, 0}, {2, 2, 2}}, [&](const Index3& side) {
      bounds.include(grid.position(
          Index3{nodes.end(0, side[0]), nodes.end(1, side[1]), nodes.end(2, side[2])}));
    });
  } else {
    for_each_node(nodes, [&](const Index3& node) { bounds.include(grid.position(node)); });
  }
  return bounds;
}

Bounds bounds_of(const ComponentGrid& grid) {
  IndexBox closed = grid.nodes;
  for (int axis = 0; axis < grid.dimension; ++axis) closed.hi[axis] += grid.periodic[axis] ? 1 : 0;
  Bounds bounds{grid.position(closed.lo), grid.position(closed.lo)};
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const Bounds part = bounds_of(grid, closed.face(face / 2, face % 2));
    bounds.include(part.min);
    bounds.include(part.max);
  }
  return bounds;
}

Bounds bounds_of(const std::vector<ComponentGrid>& grids) {
  Bounds all = bounds_of(grids.front());
  for (const ComponentGrid& grid : grids) {
    const Bounds part = bounds_of(grid);
    all.include(part.min);
    all.include(part.max);
  }
  return all;
}

std::vector<IndexBox> tiles_of(const IndexBox& box, int width) {
  IndexBox counts;
  for (int axis = 0; axis < 3; ++axis) counts.hi[axis] = (box.extent(axis) + width - 1) / width;
  std::vector<IndexBox> tiles;
  for_each_node(counts, [&](const Index3& n) {
    const Index3 lo = shifted(box.lo, Index3{n[0] * width, n[1] * width, n[2] * width});
    tiles.push_back(intersection(box, {lo, shifted(lo, Index3{width, width, width})}));
  });
  return tiles;
}

std::array<IndexBox, 2> halves_of(const IndexBox& box) {
  int longest = 0;
  for (int axis = 1; axis < 3; ++axis) {
    if (box.extent(axis) > box.extent(longest)) longest = axis;
  }
  std::array<IndexBox, 2> halves{box, box};
  halves[0].hi[longest] = halves[1].lo[longest] = box.lo[longest] + box.extent(longest) / 2;
  return halves;
}

std::vector<Vec3> periods_of(const std::vector<ComponentGrid>& grids) {
  std::vector<Vec3> periods;
  for (const ComponentGrid& grid : grids) {
    for (int axis = 0; axis < grid.dimension; ++axis) {
      if (!grid.periodic[axis]) continue;
      const Index3& first = grid.nodes.lo;
      const Vec3 period =
          grid.position(shifted(first, axis, grid.nodes.hi[axis])) - grid.position(first);
      const double cell = norm(grid.mapping->tangents(to_vec3(first))[axis]);
      const bool known = std::any_of(periods.begin(), periods.end(), [&](const Vec3& other) {
        return norm(cross(other, period)) < 1e-6 * norm(other) * norm(period);
      });
      if (norm(period) > 0.5 * cell && !known) periods.push_back(period);
    }
  }
  return periods;
}

std::vector<Vec3> image_shifts(const std::vector<Vec3>& periods) {
  std::vector<Vec3> shifts{Vec3{}};
  for (const Vec3& period : periods) {
    for (const Vec3& shift : std::vector<Vec3>(shifts)) {
      shifts.push_back(shift + period);
      shifts.push_back(shift - period);
    }
  }
  return shifts;
}

std::string describe_position(const Vec3& x, int dimension) {
  std::string text;
  for (int axis = 0; axis < dimension; ++axis) {
    const bool rounding_error = std::abs(x[axis]) < 1e-13 * norm(x);
    text += fmt::format("{}{:.10g}", axis == 0 ? "(" : ", ", rounding_error ? 0.0 : x[axis]);
  }
  return text + ")";
}

}  // namespace overwave
