#include "stepping/forced_walls.hpp"

#include <algorithm>
#include <cmath>

#include "case/excitation.hpp"
#include "case/forced_wall.hpp"

namespace overwave {
namespace {

/// A lower bound of max |shape|, from a few lines of each grid.
double rough_size(const OversetGrid& overset, const Function& shape) {
  constexpr int lines = 24;
  double size = 0;
  for (const ComponentGrid& grid : overset.grids) {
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
bool reaches_wall(const ComponentGrid& grid, const GridMask& mask, int face, const Function& shape,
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

std::complex<double> wall_part(const CaseSpec& spec, const DataPoint& point,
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
    const BoundarySpec& wall = *point.wall;
    if (wall.b == 0) return middle;
    return wall.a * middle +
           wall.b * (rise(point.normal) - rise(-1 * point.normal)) / (2 * point.cell);
  }
  std::complex<double> sum = 0;
  for (int axis = 0; axis < spec.dimension; ++axis) {
    const Vec3 along(axis == 0, axis == 1, axis == 2);
    sum += rise(along) + rise(-1 * along);
  }
  const double speed = spec.varying_speed ? spec.varying_speed->value(x, {}, 0) : spec.wave_speed;
  return std::pow(speed / point.cell, 2) * sum;
}

void mark_forced_walls(Problem& problem) {
  if (!problem.spec.excitation) return;
  const Forcing& forcing = problem.spec.excitation->forcing;
  OversetGrid& overset = problem.overset;
  std::vector<std::pair<FunctionPtr, double>> shapes;
  for (const Product& term : forcing.products) shapes.emplace_back(term.shape, 0);
  if (forcing.rest_support) shapes.emplace_back(forcing.rest_support, 0);
  for (auto& [shape, floor] : shapes) floor = 1e-14 * rough_size(overset, *shape);

  for (std::size_t number = 0; number < overset.grids.size(); ++number) {
    ComponentGrid& grid = overset.grids[number];
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      auto& wall = grid.sides[face / 2][face % 2].wall;
      if (!wall || wall->type == BoundaryType::exact || wall->type == BoundaryType::absorbing) {
        continue;
      }
      const bool forced =
          (forcing.rest && !forcing.rest_support) ||
          std::any_of(shapes.begin(), shapes.end(), [&](const auto& shape) {
            return reaches_wall(grid, overset.masks[number], face, *shape.first, shape.second);
          });
      if (forced) wall->data = std::make_shared<ForcedWallData>(wall->data);
    }
  }
}

}  // namespace overwave
