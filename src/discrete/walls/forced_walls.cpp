#include "discrete/walls/forced_walls.hpp"

#include <algorithm>
#include <cmath>

#include "physics/excitation.hpp"

namespace overwave {
namespace {

/// A lower bound of max |shape|, from a few lines of each grid.
double rough_size(const std::vector<DiscreteGrid>& grids, const Function& shape) {
  constexpr int lines = 24;
  double size = 0;
  for (const DiscreteGrid& grid : grids) {
    IndexBox picks;
    for (int axis = 0; axis < grid.dimension; ++axis) picks.hi[axis] = lines;
    for_each_node(picks, [&](const Index3& pick) {
      Vec3 index;
      for (int axis = 0; axis < grid.dimension; ++axis) {
        index[axis] = grid.nodes.lo[axis] + grid.cells(axis) * (pick[axis] + 0.5) / lines;
      }
      const double value = std::abs(shape.value(grid.position(index), {}, 0));
      if (std::isfinite(value)) size = std::max(size, value);
    });
  }
  return size;
}

/// Whether the shape is above `floor` on a wall, or on the next line.
bool reaches_wall(const DiscreteGrid& grid, const GridMask& mask, int face, const Function& shape,
                  double floor) {
  bool reaches = false;
  for_each_node(mask.discretisation.clipped(grid.nodes.face(face / 2, face % 2)),
                [&](const Index3& node) {
                  for (const Index3& at : {node, shifted(node, face / 2, face % 2 == 0 ? 1 : -1)}) {
                    reaches = reaches || std::abs(shape.value(grid.position(at), {}, 0)) > floor;
                  }
                });
  return reaches;
}

}  // namespace

std::complex<double> wall_part(const Problem& problem, const DataPoint& point,
                               const SpaceFunction& function) {
  const Vec3& x = point.position;
  const std::complex<double> middle = function(x);
  if (point.part == WallPart::data) return middle;
  // The forcing need not be defined beyond the wall.
  const auto rise = [&](const Vec3& direction) {
    const std::complex<double> value = function(x + point.cell * direction);
    return std::isfinite(std::norm(value)) ? value - middle : 0;
  };
  if (point.part == WallPart::forcing) {
    const Boundary& wall = *point.wall;
    if (wall.b == 0) return middle;
    return wall.a * middle +
           wall.b * (rise(point.normal) - rise(-1 * point.normal)) / (2 * point.cell);
  }
  std::complex<double> sum = 0;
  for (int axis = 0; axis < problem.domain.dimension; ++axis) {
    const Vec3 along(axis == 0, axis == 1, axis == 2);
    sum += rise(along) + rise(-1 * along);
  }
  const double speed = problem.medium.speed_at(x);
  return std::pow(speed / point.cell, 2) * sum;
}

void mark_forced_walls(Discretisation& discrete) {
  if (!discrete.problem.excitation) return;
  const Forcing& forcing = discrete.problem.excitation->forcing;
  std::vector<std::pair<FunctionPtr, double>> shapes;
  for (const Product& term : forcing.products) shapes.emplace_back(term.shape, 0);
  if (forcing.rest_support) shapes.emplace_back(forcing.rest_support, 0);
  for (auto& [shape, floor] : shapes) floor = 1e-14 * rough_size(discrete.grids, *shape);

  for (std::size_t number = 0; number < discrete.grids.size(); ++number) {
    DiscreteGrid& grid = discrete.grids[number];
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      auto& wall = grid.boundaries[face];
      if (!wall || wall->type == BoundaryType::exact || wall->is_open()) {
        continue;
      }
      wall->forced = (forcing.rest && !forcing.rest_support) ||
                     std::any_of(shapes.begin(), shapes.end(), [&](const auto& shape) {
                       return reaches_wall(grid, discrete.overset.masks[number], face, *shape.first,
                                           shape.second);
                     });
    }
  }
}

}  // namespace overwave
