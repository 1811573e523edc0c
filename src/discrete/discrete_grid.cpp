#include "discrete/discrete_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "geometry/absorbing_layer.hpp"
#include "physics/chunked_function.hpp"

namespace overwave {
namespace {

/// Zero where the speed is undefined.
double speed_at(const DiscreteGrid& grid, const Vec3& index) {
  const double speed = grid.relative_speed->value(grid.position(index), {}, 0);
  return speed > 0 && std::isfinite(speed) ? speed : 0;
}

double levelled_speed(const DiscreteGrid& grid, const Index3& node) {
  double speed = 0;
  for (int quarters = 4; speed == 0 && quarters >= (has_supergrid(grid) ? 0 : 4); --quarters)
    speed = speed_at(grid, levelled_index(grid, to_vec3(node), quarters / 4.0));
  return speed;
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

/// The relative speed along a row, whether or not it is usable.
void sample_row(const DiscreteGrid& grid, Span row, double* values) {
  thread_local TimedPlaces points;
  TimedPlaces::Numbers speeds;
  for (; row.length() > 0; row.begin += points.count) {
    points.count = std::min(row.length(), chunk_points);
    for (int n = 0; n < points.count; ++n)
      points.set_position(n, grid.position(shifted(row.first(), 0, n)));
    grid.row_speeds->evaluate(points, speeds);
    for (int n = 0; n < points.count; ++n) {
      *values++ = speeds[n] / grid.typical_speed;
    }
  }
}

}  // namespace

DiscreteGrid::DiscreteGrid(ComponentGrid geometry, const Problem& problem)
    : ComponentGrid(std::move(geometry)) {
  for (int face = 0; face < 2 * dimension; ++face) {
    if (const WallTag* tag = wall(face / 2, face % 2)) boundaries[face] = problem.boundary(*tag);
  }
  set_medium(problem.medium, order_on(*this, problem.scheme.order), false);
}

void DiscreteGrid::refuse_if_skewed(const char* feature) const {
  if (kind() != GridKind::skewed || self_adjoint()) return;
  throw InputError(
      origin,
      fmt::format(R"(grid "{}" is skewed and has {}, which needs the self-adjoint operator)", name,
                  feature),
      R"(Set scheme.operator = "self-adjoint".)");
}

void DiscreteGrid::set_medium(const Medium& own, int order, bool mirrored) {
  if (own.is_plain()) return;
  medium = std::make_shared<GridMedium>(*this, own, order, mirrored);
  if (!own.varying_speed) return;
  const auto relative = [own](const Vec3& x, const Vec3&) { return own.speed_at(x) / own.speed; };
  relative_speed = harmonic_function(relative, 0, own.varying_speed->origin());
  row_speeds = std::make_shared<ChunkedFunction>(own.varying_speed);
  typical_speed = own.speed;
}

double squared_speed(const DiscreteGrid& grid, const Index3& node) {
  if (!grid.relative_speed) return 1;
  if (grid.averaged) return grid.medium->at(node).squared_speed();
  const double speed = continued_speed(grid, grid.wrapped(node));
  return speed * speed;
}

void squared_speeds(const DiscreteGrid& grid, const Span& row, double* values) {
  // In a matched layer, a node has the speed of the nearest one in the box.
  const IndexBox& stated = stated_nodes(grid);
  const IndexBox& sampled = has_supergrid(grid) ? stated : grid.nodes;
  const auto nearest = [&](int axis, int index) {
    return std::clamp(index, stated.lo[axis], stated.hi[axis] - 1);
  };
  const Span inside{nearest(2, row.k), nearest(1, row.j), nearest(0, row.begin),
                    nearest(0, row.end - 1) + 1};
  std::vector<double> speeds(inside.length());
  if (grid.relative_speed) sample_row(grid, inside, speeds.data());
  for (Index3 node = row.first(); node[0] < row.end; ++node[0]) {
    const double speed = speeds[nearest(0, node[0]) - inside.begin];
    *values++ =
        sampled.contains(node) && is_usable(speed) ? speed * speed : squared_speed(grid, node);
  }
}

}  // namespace overwave
