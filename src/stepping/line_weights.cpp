// A layer's step is A (U(n+1) - 2 U(n) + U(n-1)) = K U(n) - G (U(n) - U(n-1)). Along each axis
// G = D s D, with D the second difference on the uneven lines. It is symmetric, positive and blind
// to straight lines, and the step is stable while 4 A + K >= 2 G.
#include "stepping/line_weights.hpp"

#include <algorithm>
#include <cmath>

#include "case/helmholtz_spec.hpp"
#include "geometry/absorbing_layer.hpp"
#include "geometry/local_speed.hpp"
#include "operators/stencil.hpp"
#include "stepping/time_scheme.hpp"

namespace overwave {
namespace {

/// The most that s / width^4 may be on a line whose cells are `stretch` times those of the box.
/// The fourth difference is at most 16, and each axis keeps to its own part of 4 A + K. Explicit
/// steps have 2/3 of 4 - 4 cfl^2 to spare, and of what the wider cells take off that CFL number.
double most_damping(const Problem& problem, int grid, double axis_cfl, double stretch) {
  const int d = problem.overset.dimension;
  const double alpha2 = problem.spec.scheme.alpha2;
  if (problem.plan.implicit[grid] && harmonic_settings(problem.spec) != nullptr) {
    // Long steps want more damping, and 4 A + K has (4 alpha2 - 1) dt^2 |L| to spare for it.
    return 0.9 / 8 *
           ((1 - harmonic_shift(problem) / 4) / d +
            (4 * alpha2 - 1) * std::pow(axis_cfl / stretch, 2));
  }
  if (problem.plan.implicit[grid] && alpha2 >= 0.25) return 0.9 / (8 * d);
  const double cfl = std::min(problem.plan.cfl[grid], 1.0);
  const double share = axis_cfl * cfl / problem.plan.cfl[grid];
  return ((1 - cfl * cfl) / d + share * share * (1 - 1 / (stretch * stretch))) / 12;
}

/// The fastest speed on the grid, or a little more, over the case's `wave_speed`.
double fastest(const Problem& problem, int number) {
  const ComponentGrid& grid = problem.overset.grids[number];
  if (!grid.relative_speed) return 1;
  const Vec3 second = mapped_coefficients(grid, {}).second;
  if (grid.mapping->uniform()) {
    return problem.plan.cfl[number] / (problem.spec.wave_speed * problem.plan.dt *
                                       std::sqrt(second[0] + second[1] + second[2]));
  }
  double largest = 0;
  for_each_node(IndexSet(grid.nodes) - IndexSet(grid.layer->stated), [&](const Index3& node) {
    largest = std::max(largest, squared_speed(grid, node));
  });
  return std::sqrt(largest);
}

/// G on the lines of one layer, at [j][2 + m] for the line j + m.
std::vector<std::array<double, 5>> damping_rows(const Problem& problem, int grid,
                                                const std::vector<LayerLine>& lines) {
  const double speed = fastest(problem, grid);
  const double step = speed * problem.spec.wave_speed * problem.plan.dt;
  const auto difference = [&](std::size_t j) {
    const double behind = 1 / ((lines[j].depth - lines[j - 1].depth) * lines[j].width);
    const double ahead = 1 / ((lines[j + 1].depth - lines[j].depth) * lines[j].width);
    return std::array{behind, -behind - ahead, ahead};
  };
  std::vector<std::array<double, 5>> rows(lines.size());
  for (std::size_t j = 0; j < lines.size(); ++j) {
    if (lines[j].damping == 0) continue;
    const double width = lines[j].width;
    const double wanted = lines[j].damping * step / width;
    const double most =
        most_damping(problem, grid, step / lines[0].width, std::max(width / lines[0].width, 1.0));
    const double s = wanted * most / std::hypot(wanted, most) * std::pow(width, 4) / speed;
    for (int a = 0; a < 3; ++a) {
      const double outer = difference(j + a - 1)[2 - a];
      for (int b = 0; b < 3; ++b) rows[j + a - 1][2 + b - a] += outer * s * difference(j)[b];
    }
  }
  return rows;
}

}  // namespace

std::vector<LineWeights> line_weights(const Problem& problem, int grid, int axis, int begin,
                                      int end) {
  const ComponentGrid& box = problem.overset.grids[grid];
  const AbsorbingLayer& layer = *box.layer;
  const double scale = std::pow(problem.spec.wave_speed * problem.plan.dt, 2);
  const std::array damping{damping_rows(problem, grid, layer.lines[axis][0]),
                           damping_rows(problem, grid, layer.lines[axis][1])};
  std::vector<LineWeights> weights(end - begin,
                                   {scale * mapped_coefficients(box, {}).second[axis], 0, {}});
  for (int index = begin; index < end; ++index) {
    int out = 0;
    const LayerLine* line = layer.line(axis, index, out);
    if (line == nullptr) continue;
    const int side = (out + 1) / 2;
    const std::array<double, 5>& row = damping[side][line - layer.lines[axis][side].data()];
    weights[index - begin] = {scale * line->second,
                              scale * out * line->first,
                              {row[2 - 2 * out], row[2 - out], row[2 + out], row[2 + 2 * out]}};
  }
  return weights;
}

}  // namespace overwave
