#include "discrete/walls/forced_walls.hpp"

#include <algorithm>
#include <cmath>

#include "physics/excitation.hpp"
#include "physics/function_formulas.hpp"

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

/// B f or L f, of numbers or of formulas. rise(v, by) is the change in f from the point to the
/// place `by` times v away.
template <class Value, class Real, class Rise>
Value forcing_part(const Problem& problem, const Boundary& wall, WallPart part, const Value& middle,
                   const std::array<Real, 3>& normal, const Real& cell, const Real& speed,
                   const Rise& rise) {
  if (part == WallPart::forcing) {
    if (wall.b == 0) return middle;
    return wall.a * middle + wall.b * (rise(normal, cell) - rise(normal, -cell)) / (2.0 * cell);
  }
  Value sum = 0;
  for (int axis = 0; axis < problem.domain.dimension; ++axis) {
    std::array<Real, 3> along{};
    along[axis] = 1;
    sum = sum + (rise(along, cell) + rise(along, -cell));
  }
  return (speed / cell) * (speed / cell) * sum;
}

}  // namespace

std::complex<double> wall_part(const Problem& problem, const DataPoint& point,
                               const SpaceFunction& function) {
  const Vec3& x = point.position;
  const std::complex<double> middle = function(x);
  if (point.part == WallPart::data) return middle;
  // The forcing need not be defined beyond the wall.
  const auto rise = [&](const std::array<double, 3>& v, double by) {
    const std::complex<double> value = function(x + by * Vec3(v[0], v[1], v[2]));
    return std::isfinite(std::norm(value)) ? value - middle : 0;
  };
  return forcing_part(problem, *point.wall, point.part, middle, point.normal, point.cell,
                      problem.medium.speed_at(x), rise);
}

Formula wall_part(const Problem& problem, const Boundary& wall, WallPart part,
                  const Formula& function) {
  if (part == WallPart::data) return function;
  const std::array<Formula, 3> x = vector_variable(Variable::x);
  const auto rise = [&](const std::array<Formula, 3>& v, const Formula& by) {
    std::map<int, Formula> moved;
    for (int axis = 0; axis < 3; ++axis) {
      if (!v[axis].is(0)) moved[axis] = x[axis] + by * v[axis];
    }
    const Formula value = function.where(moved);
    return if_less({Op::abs, value}, HUGE_VAL, value - function, 0);
  };
  const auto speed = [&problem](const double* at) {
    return problem.medium.speed_at({at[0], at[1], at[2]});
  };
  return forcing_part(problem, wall, part, function, vector_variable(Variable::nx),
                      Formula::variable(Variable::cell), Formula(speed, {x.begin(), x.end()}),
                      rise);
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
