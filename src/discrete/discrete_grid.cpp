#include "discrete/discrete_grid.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "geometry/absorbing_layer.hpp"
#include "physics/functions.hpp"

namespace overwave {
namespace {

/// Zero where the speed is undefined.
double speed_at(const DiscreteGrid& grid, const Vec3& index) {
  const double speed = grid.relative_speed->value(grid.position(index), {}, 0);
  return speed > 0 && std::isfinite(speed) ? speed : 0;
}

/// In a layer the medium levels off, within about ten cells of the side: a kink would reflect.
double levelled_speed(const DiscreteGrid& grid, const Index3& node) {
  if (!grid.layer) return speed_at(grid, to_vec3(node));
  const Vec3 foot = grid.layer->foot(to_vec3(node));
  Vec3 beyond = to_vec3(node) - foot;
  if (norm(beyond) == 0) return speed_at(grid, foot);
  for (double& lines : beyond) lines = 8 * std::tanh(lines / 8);
  for (const double part : {1.0, 0.75, 0.5, 0.25}) {
    if (const double speed = speed_at(grid, foot + part * beyond); speed > 0) return speed;
  }
  return speed_at(grid, foot);
}

double continued_speed(const DiscreteGrid& grid, const Index3& node) {
  const double speed = levelled_speed(grid, node);
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const int side = node[axis] < grid.nodes.lo[axis] ? 0 : 1;
    const int inwards = 1 - 2 * side;
    const int depth = inwards * (grid.nodes.end(axis, side) - node[axis]);
    if (depth <= 0 || grid.boundary(2 * axis + side) == nullptr) continue;
    const auto inside = [&](int lines) {
      return continued_speed(grid, shifted(node, axis, inwards * (depth + lines)));
    };
    // The logarithm is extrapolated by a parabola.
    const double wall = inside(0);
    const double ghost = speed > 0 ? speed : std::pow(wall / inside(1), 3) * inside(2);
    // A jump at the wall must not swell the weights of its ghosts.
    return std::clamp(ghost, wall / 1.5, wall * 1.5);
  }
  return speed > 0 ? speed : 1;  // which no used node takes
}

}  // namespace

DiscreteGrid::DiscreteGrid(ComponentGrid geometry, const Problem& problem)
    : ComponentGrid(std::move(geometry)) {
  for (int face = 0; face < 2 * dimension; ++face) {
    if (const WallTag* tag = wall(face / 2, face % 2)) boundaries[face] = problem.boundary(*tag);
  }
  const Medium& medium = problem.medium;
  if (!medium.varying_speed) return;
  const auto relative = [medium](const Vec3& x, const Vec3&) {
    return medium.speed_at(x) / medium.speed;
  };
  relative_speed = harmonic_function(relative, 0, medium.varying_speed->origin());
}

double squared_speed(const DiscreteGrid& grid, const Index3& node) {
  if (!grid.relative_speed) return 1;
  const double speed = continued_speed(grid, grid.wrapped(node));
  return speed * speed;
}

}  // namespace overwave
