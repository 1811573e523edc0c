#include "discrete/layer_taper.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/absorbing_layer.hpp"

namespace overwave {
namespace {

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

LayerTaper::LayerTaper(const Discretisation& discrete)
    : overset_(discrete.overset), ends_(overset_.grids.size()) {
  for (std::size_t number = 0; number < ends_.size(); ++number) {
    const ComponentGrid& grid = overset_.grids[number];
    ends_[number].fill(HUGE_VAL);
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      if (!is_absorbing(grid, face / 2, face % 2)) continue;
      has_layers_ = true;
      double& end = ends_[number][face];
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
