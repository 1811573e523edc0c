// A supergrid layer's step is A (U(n+1) - 2 U(n) + U(n-1)) = K U(n) - G (U(n) - U(n-1)). Along each
// axis G = D s D, with D the second difference on the uneven lines. It is symmetric, positive and
// blind to straight lines, and the step is stable while 4 A + K >= 2 G.
#include "discrete/layers.hpp"

#include <algorithm>
#include <cmath>

#include "discrete/operator_rows.hpp"
#include "discrete/stiffness.hpp"
#include "geometry/absorbing_layer.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

/// In units of c dt / width, on the line `at` of the `count` that are stretched. The constants were
/// fitted with those of geometry/layer_profile.cpp.
double damping_at(double at, int count) {
  return layer_onset(at, count) * (2.2 / count + 0.3 * std::pow(at / count, 2));
}

/// The most that s / width^4 may be on a line whose cells are `stretch` times those of the box.
/// The fourth difference is at most 16, and each axis keeps to its own part of 4 A + K. Explicit
/// steps have 2/3 of 4 - 4 cfl^2 to spare, and of what the wider cells take off that CFL number.
double most_damping(const Discretisation& discrete, int grid, double axis_cfl, double stretch) {
  const int d = discrete.overset.dimension;
  const StepWeights& implicit = discrete.plan.scheme.implicit_step;
  const double alpha2 = -implicit.left.linear;
  if (discrete.plan.implicit[grid] && harmonic_settings(discrete.problem) != nullptr) {
    // Long steps want more damping, and 4 A + K has (4 alpha2 - 1) dt^2 |L| to spare for it.
    return 0.9 / 8 *
           ((1 + implicit.right.constant / 4) / d +
            (4 * alpha2 - 1) * std::pow(axis_cfl / stretch, 2));
  }
  if (discrete.plan.implicit[grid] && alpha2 >= 0.25) return 0.9 / (8 * d);
  // At order 8 the limit is lower, and the spare is 0.73 times as much near it.
  const bool wide = discrete.overset.order_on(grid) > 4;
  const double limit = wide ? explicit_limit(discrete.plan.scheme.accuracy) : 1;
  const double cfl = std::min(discrete.plan.cfl[grid] / limit, 1.0);
  const double share = axis_cfl * cfl / discrete.plan.cfl[grid];
  return (wide ? 0.7 : 1) * ((1 - cfl * cfl) / d + share * share * (1 - 1 / (stretch * stretch))) /
         12;
}

/// The fastest speed on the grid, or a little more, over the case's `wave_speed`.
double fastest(const Discretisation& discrete, int number) {
  const DiscreteGrid& grid = discrete.grids[number];
  if (!grid.relative_speed) return 1;
  const Vec3 second = mapped_coefficients(grid, {}).second;
  if (grid.is_box()) {
    return wave_cfl(discrete, number) / (discrete.problem.medium.speed * discrete.plan.dt *
                                         std::sqrt(second[0] + second[1] + second[2]));
  }
  double largest = 0;
  for_each_node(IndexSet(grid.nodes) - IndexSet(grid.layer->stated), [&](const Index3& node) {
    largest = std::max(largest, squared_speed(grid, node));
  });
  return std::sqrt(largest);
}

/// G on the lines of one layer, at [j][2 + m] for the line j + m.
std::vector<std::array<double, 5>> damping_rows(const Discretisation& discrete, int grid,
                                                const std::vector<LayerLine>& lines) {
  const double speed = fastest(discrete, grid);
  const double step = speed * discrete.problem.medium.speed * discrete.plan.dt;
  const auto difference = [&](std::size_t j) {
    const double behind = 1 / ((lines[j].depth - lines[j - 1].depth) * lines[j].width);
    const double ahead = 1 / ((lines[j + 1].depth - lines[j].depth) * lines[j].width);
    return std::array{behind, -behind - ahead, ahead};
  };
  std::vector<std::array<double, 5>> rows(lines.size());
  const int cells = static_cast<int>(lines.size()) - layer_ghost_lines - 1;
  const int plain = plain_cells(discrete.overset.order_on(grid));
  for (int j = plain + 1; j < cells; ++j) {
    const double width = lines[j].width;
    const double wanted = damping_at(j - plain, cells - plain) * step / width;
    const double most =
        most_damping(discrete, grid, step / lines[0].width, std::max(width / lines[0].width, 1.0));
    const double s = wanted * most / std::hypot(wanted, most) * std::pow(width, 4) / speed;
    for (int a = 0; a < 3; ++a) {
      const double outer = difference(j + a - 1)[2 - a];
      for (int b = 0; b < 3; ++b) rows[j + a - 1][2 + b - a] += outer * s * difference(j)[b];
    }
  }
  return rows;
}

/// Nodes spread over an absorbing side, 17 to an axis.
std::vector<Vec3> probes_on(const ComponentGrid& grid, int axis, int side) {
  const IndexBox face = grid.layer->stated.face(axis, side);
  IndexBox lattice;
  for (int k = 0; k < 3; ++k) lattice.hi[k] = std::min(face.extent(k), 17);
  std::vector<Vec3> probes;
  for_each_node(lattice, [&](const Index3& n) {
    Vec3& probe = probes.emplace_back(to_vec3(face.lo));
    for (int k = 0; k < 3; ++k)
      probe[k] += n[k] * (face.extent(k) - 1.0) / std::max(lattice.hi[k] - 1, 1);
  });
  return probes;
}

/// The depth of the first cell in which the function is undefined, has grown tenfold, or bends as a
/// wave of about five cells does. Infinite if there is none.
double resolved_depth(const Function& function, const ComponentGrid& grid, int axis, int side) {
  const std::vector<LayerLine>& lines = grid.layer->lines[axis][side];
  const std::vector<Vec3> probes = probes_on(grid, axis, side);
  const int cells = std::abs(grid.nodes.end(axis, side) - grid.layer->stated.end(axis, side));
  double size = 0;
  double limit = HUGE_VAL;
  for (int cell = 0; cell < cells; ++cell) {
    double bend = 0;
    for (const Vec3& probe : probes) {
      const auto value = [&](double part) {
        Vec3 index = probe;
        index[axis] += (side == 0 ? -1 : 1) * (cell + part);
        return function.value(grid.position(index), {}, 0);
      };
      const double inner = value(0), middle = value(0.5), outer = value(1);
      if (!(std::abs(inner) + std::abs(middle) + std::abs(outer) < limit)) return lines[cell].depth;
      size = std::max({size, std::abs(inner), std::abs(outer)});
      bend = std::max(bend, std::abs(middle - (inner + outer) / 2));
    }
    if (bend > 0.2 * size) return lines[cell].depth;
    if (cell == cells / 2 && size > 0) limit = 30 * size;
  }
  return HUGE_VAL;
}

}  // namespace

std::vector<LineWeights> line_weights(const Discretisation& discrete, int grid, int axis, int begin,
                                      int end) {
  const DiscreteGrid& box = discrete.grids[grid];
  const AbsorbingLayer& layer = *box.layer;
  const double scale = discrete.squared_step();
  const std::array damping{damping_rows(discrete, grid, layer.lines[axis][0]),
                           damping_rows(discrete, grid, layer.lines[axis][1])};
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

LayerTaper::LayerTaper(const Discretisation& discrete)
    : overset_(discrete.overset), ends_(overset_.grids.size()) {
  for (std::size_t number = 0; number < ends_.size(); ++number) {
    const ComponentGrid& grid = overset_.grids[number];
    ends_[number].fill(HUGE_VAL);
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      if (!is_absorbing(grid, face / 2, face % 2)) continue;
      has_layers_ = true;
      double& end = ends_[number][face];
      // Nothing writes to the far end of a matched layer again.
      const std::vector<LayerLine>& lines = grid.layer->lines[face / 2][face % 2];
      if (grid.layer->matched) end = lines[lines.size() - 1 - layer_ghost_lines].depth;
      for (const FunctionPtr& data : {discrete.problem.initial.u, discrete.problem.initial.ut}) {
        if (data) end = std::min(end, resolved_depth(*data, grid, face / 2, face % 2));
      }
    }
  }
}

double LayerTaper::operator()(int grid, const Index3& node) const {
  const AbsorbingLayer* layer = overset_.grids[grid].layer.get();
  double share = 1;
  for (int axis = 0; layer != nullptr && axis < overset_.dimension; ++axis) {
    int outwards = 0;
    const LayerLine* line = layer->line(axis, node[axis], outwards);
    if (line == nullptr) continue;
    const double end = ends_[grid][2 * axis + (outwards + 1) / 2];
    if (line->depth >= end) return 0;
    const double part = line->depth / end;
    share *= 1 - part * part * part * (10 + part * (6 * part - 15));
  }
  return share;
}

}  // namespace overwave
