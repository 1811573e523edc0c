#include "discrete/discrete_grid.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>
#include <vector>

#include "geometry/absorbing_layer.hpp"
#include "overset/bounds.hpp"
#include "physics/chunked_function.hpp"
#include "physics/sampled_speed.hpp"

namespace overwave {
namespace {

/// Zero where the speed is undefined.
double speed_at(const DiscreteGrid& grid, const Vec3& index) {
  const double speed = grid.relative_speed->value(grid.position(index), {}, 0);
  return speed > 0 && std::isfinite(speed) ? speed : 0;
}

/// In a supergrid layer the medium levels off, within about ten cells of the side: a kink would
/// reflect. A matched layer needs one that is constant along its lines.
double levelled_speed(const DiscreteGrid& grid, const Index3& node) {
  if (!grid.layer) return speed_at(grid, to_vec3(node));
  const Vec3 foot = grid.layer->foot(to_vec3(node));
  Vec3 beyond = to_vec3(node) - foot;
  if (norm(beyond) == 0 || grid.layer->matched) return speed_at(grid, foot);
  for (double& lines : beyond) lines = 8 * std::tanh(lines / 8);
  for (const double part : {1.0, 0.75, 0.5, 0.25}) {
    if (const double speed = speed_at(grid, foot + part * beyond); speed > 0) return speed;
  }
  return speed_at(grid, foot);
}

/// Whether three evenly spaced speeds change abruptly, and by over 2%.
bool is_jump(double before, double middle, double after) {
  return std::abs(std::log(before * after / (middle * middle))) >
         std::max(0.02, std::abs(std::log(before / after)) / 2);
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
    // The rows round a body take a side for a mirror, so at a jump the side's own ghosts do too.
    if (grid.cut && is_jump(ghost, wall, inside(depth))) return inside(depth);
    // A jump at the wall must not swell the weights of its ghosts.
    return std::clamp(ghost, wall / 1.5, wall * 1.5);
  }
  return speed > 0 ? speed : 1;  // which no used node takes
}

/// Speeds further than this from the typical one would overflow, or are rounding error about zero.
bool is_usable(double relative_speed) { return relative_speed > 1e-9 && relative_speed < 1e9; }

/// The relative speed along a row, whether or not it is usable.
void sample_row(const DiscreteGrid& grid, Span row, double* values) {
  thread_local TimedPlaces points;
  TimedPlaces::Numbers speeds;
  for (; row.length() > 0; row.begin += points.count) {
    points.count = std::min(row.length(), chunk_points);
    for (int n = 0; n < points.count; ++n)
      points.set_position(n, grid.position(shifted(row.first(), 0, n)));
    if (grid.row_speeds) grid.row_speeds->evaluate(points, speeds);
    for (int n = 0; n < points.count; ++n) {
      *values++ = grid.row_speeds ? speeds[n] / grid.typical_speed
                                  : grid.relative_speed->value(points.position(n), {}, 0);
    }
  }
}

void check_dimension(const SampledSpeed& samples, int dimension) {
  if (samples.dimension() == dimension) return;
  throw InputError(
      samples.origin(),
      fmt::format("the dataset is {}D, but the grids are {}D", samples.dimension(), dimension),
      "Give it one axis for each of theirs.");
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
  row_speeds = std::make_shared<ChunkedFunction>(medium.varying_speed);
  typical_speed = medium.speed;
}

double squared_speed(const DiscreteGrid& grid, const Index3& node) {
  if (!grid.relative_speed) return 1;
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

void check_speed(const DiscreteGrid& grid, const GridMask& mask, const Problem& problem) {
  if (!problem.medium.varying_speed) return;
  const Function& speed = *problem.medium.varying_speed;
  const auto* samples = dynamic_cast<const SampledSpeed*>(&speed);
  if (samples != nullptr) check_dimension(*samples, grid.dimension);
  const IndexSet used = (mask.discretisation | mask.fringe).clipped(stated_nodes(grid));
  const std::vector<Span>& spans = used.spans();
  const auto first_bad = [&](const Span& span) {
    std::vector<double> speeds(span.length());
    sample_row(grid, span, speeds.data());
    const auto first = std::find_if_not(speeds.begin(), speeds.end(), is_usable);
    return shifted(span.first(), 0, static_cast<int>(first - speeds.begin()));
  };
  std::size_t bad = spans.size();
#pragma omp parallel for schedule(dynamic, 16) reduction(min : bad) if (spans.size() > 64)
  for (std::size_t n = 0; n < spans.size(); ++n) {
    if (n < bad && first_bad(spans[n])[0] < spans[n].end) bad = n;
  }
  if (bad == spans.size()) return;
  const Vec3 x = grid.position(first_bad(spans[bad]));
  const std::string place =
      fmt::format(R"({} in grid "{}")", describe_position(x, grid.dimension), grid.name);
  if (samples != nullptr && std::isnan(speed.value(x, {}, 0))) {
    throw InputError(speed.origin(),
                     fmt::format("the samples span {} to {}, and do not cover {}",
                                 describe_position(samples->min(), grid.dimension),
                                 describe_position(samples->max(), grid.dimension), place),
                     "Sample the whole domain. The last axis of the dataset is x.");
  }
  throw InputError(speed.origin(),
                   fmt::format("the speed is {:.6g} at {}", speed.value(x, {}, 0), place),
                   "Make it positive and finite throughout the domain.");
}

}  // namespace overwave
