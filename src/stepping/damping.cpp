#include "stepping/damping.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/absorbing_layer.hpp"
#include "overset/reach.hpp"

namespace overwave {
namespace {

/// Where the speed varies, the ghosts of a Neumann or Robin wall make the step unsymmetric.
IndexSet unmirrored_walls(const ComponentGrid& grid) {
  IndexSet walls;
  for (int face = 0; grid.relative_speed && face < 2 * grid.dimension; ++face) {
    const BoundarySpec* wall = grid.wall(face / 2, face % 2);
    if (wall != nullptr && wall->b != 0)
      walls = walls | IndexSet(grid.nodes.face(face / 2, face % 2));
  }
  return walls;
}

}  // namespace

bool damped_in_matrix(const Problem& problem, int grid) {
  return problem.plan.implicit[grid] && problem.spec.scheme.upwind.type == UpwindType::monolithic;
}

IndexSet damped_nodes(const Problem& problem, int number) {
  const UpwindSpec& upwind = problem.spec.scheme.upwind;
  const ComponentGrid& grid = problem.overset.grids[number];
  if (upwind.type == UpwindType::none) return {};
  if (!upwind.reach || !grid.mapping->uniform()) return IndexSet(stated_nodes(grid));
  IndexSet band = problem.overset.masks[number].fringe | unmirrored_walls(grid);
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const int reach = std::min(*upwind.reach, grid.nodes.extent(axis));
    band = within_grid(grid, band.swept(axis, -reach, reach));
  }
  return band.clipped(stated_nodes(grid));
}

Region damped_points(const Share& share) {
  return share.advanced & share.region([&](const StoredPatch& patch) {
    return damped_nodes(share.problem, patch.grid);
  });
}

Vec3 damping_weights(const Problem& problem, int grid, const LaplacianCoefficients& at) {
  const UpwindSpec& upwind = problem.spec.scheme.upwind;
  const int dimension = problem.overset.dimension;
  const double root = std::sqrt(dimension);
  Vec3 weights;
  for (int axis = 0; axis < dimension; ++axis) {
    double weight = problem.spec.wave_speed * problem.plan.dt * std::sqrt(at.second[axis]);
    if (damped_in_matrix(problem, grid)) {
      // Stable at any strength.
    } else if (upwind.coefficient == UpwindCoefficient::local) {
      weight = std::min(weight, 1 / root);
    } else if (problem.plan.implicit[grid]) {
      weight /= problem.plan.cfl[grid];
    }
    weights[axis] = upwind.safety * weight / ((4 << problem.overset.order) * root);
  }
  return weights;
}

Vec3 box_damping_weights(const Problem& problem, int number) {
  const ComponentGrid& grid = problem.overset.grids[number];
  LaplacianCoefficients c = mapped_coefficients(grid, stated_nodes(grid).lo);
  if (grid.relative_speed) {
    const double step = problem.spec.wave_speed * problem.plan.dt;
    const double sum = step * step * (c.second[0] + c.second[1] + c.second[2]);
    c.second = std::pow(problem.plan.cfl[number], 2) / sum * c.second;
  }
  return damping_weights(problem, number, c);
}

}  // namespace overwave
