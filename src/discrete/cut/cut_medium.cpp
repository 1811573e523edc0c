// The density round a body. A stiffness K of an even medium has rows that sum to zero, but for the
// terms of walls. So K u is a sum of weights times differences, and each pair of nodes can take its
// own mean of 1 / rho. Pairs on a grid line take that of the box, so the two kinds of rows agree.
#include <algorithm>
#include <cmath>

#include "discrete/cut/cut_model.hpp"
#include "discrete/cut/lattice.hpp"

namespace overwave {
namespace {

double least_buoyancy(const CutModel& model, int node) {
  const auto found = model.least_buoyancies.find(model.nodes.places[node]);
  return found == model.least_buoyancies.end() ? HUGE_VAL : found->second;
}

double pair_buoyancy(const CutModel& model, int node, int other, double weight) {
  const Index3& place = model.nodes.places[node];
  const Vec3 way = separation(model.box, to_vec3(place), to_vec3(model.nodes.places[other]));
  const double steps = std::abs(way[0]) + std::abs(way[1]) + std::abs(way[2]);
  double buoyancy = 2 / (model.densities[node] + model.densities[other]);
  for (int axis = 0; axis < 3 && steps > 0 && steps <= 2; ++axis) {
    if (std::abs(way[axis]) == steps)
      buoyancy = span_buoyancy(model, place, axis, static_cast<int>(way[axis]));
  }
  // A pair that pushes apart must not outweigh those that pull together, even across a jump.
  const auto near_wall = [&](int n) { return model.nodes.kinds[n] == CutNodes::near_wall; };
  if (weight > 0 || model.least_buoyancies.empty() || !near_wall(node) || !near_wall(other))
    return buoyancy;
  return std::min({buoyancy, least_buoyancy(model, node), least_buoyancy(model, other)});
}

}  // namespace

void add_medium(CutModel& model) {
  const DiscreteGrid& box = model.box;
  const CutNodes& nodes = model.nodes;
  model.moduli.assign(nodes.count(), 1);
  model.densities.assign(nodes.count(), 1);
  if (!box.relative_speed) return;
  std::vector<char> at_jump(nodes.count());
#pragma omp parallel for
  for (int node = 0; node < nodes.count(); ++node) {
    if (nodes.kinds[node] == CutNodes::absent) continue;
    model.moduli[node] = squared_speed(box, nodes.places[node]);
    if (!box.dense) continue;
    const NodeMedium own = box.medium->at(nodes.places[node]);
    model.moduli[node] = own.modulus;
    model.densities[node] = own.density;
    at_jump[node] = own.rough && nodes.kinds[node] == CutNodes::near_wall ? 1 : 0;
  }
  for (int node = 0; node < nodes.count(); ++node) {
    if (at_jump[node] == 0) continue;
    const IndexBox own{nodes.places[node], shifted(nodes.places[node], {1, 1, 1})};
    double heaviest = 0;
    for_each_node(own.grown(box.dimension, 1), [&](const Index3& place) {
      heaviest = std::max(heaviest, box.medium->at(place).density);
    });
    for_each_node(own.grown(box.dimension, 2), [&](const Index3& place) {
      double& least =
          model.least_buoyancies.try_emplace(box.wrapped(place), HUGE_VAL).first->second;
      least = std::min(least, 1 / heaviest);
    });
  }
}

double span_buoyancy(const CutModel& model, const Index3& place, int axis, int lines) {
  if (!model.box.dense) return 1;
  double resistance = 0;
  for (int by = std::min(lines, 0); by < std::max(lines, 0); ++by)
    resistance += model.box.medium->at(shifted(place, axis, by)).resistance[axis];
  return std::abs(lines) / resistance;
}

double own_buoyancy(const CutModel& model, int node) {
  return std::min(1 / model.densities[node], least_buoyancy(model, node));
}

double wall_buoyancy(const CutModel& model, int piece, const CutWall& wall) {
  const Eigen::Vector3d& centre = wall.means.centre;
  const Vec3 index = to_vec3(model.pieces.list()[piece].cell) + cell_centre(model.box.dimension) +
                     Vec3(centre[0], centre[1], centre[2]);
  double buoyancy = 1 / model.box.medium->point(index).density;
  for (int n = 0; n < model.nodes.block; ++n)
    buoyancy = std::min(buoyancy,
                        least_buoyancy(model, model.nodes.of_use[piece * model.nodes.block + n]));
  return buoyancy;
}

void weigh_by_density(const CutModel& model, int node, CutRow& force) {
  const double own = own_buoyancy(model, node);
  double diagonal = 0;
  for (std::size_t n = 0; n < force.columns.size(); ++n) {
    const int other = force.columns[n];
    double& weight = force.weights[n];
    const double buoyancy = other < model.nodes.count() && other != node
                                ? pair_buoyancy(model, node, other, weight)
                                : own;
    diagonal += (own - buoyancy) * weight;
    weight *= buoyancy;
  }
  force.columns.push_back(node);
  force.weights.push_back(diagonal);
}

}  // namespace overwave
