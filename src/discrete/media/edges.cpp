#include "discrete/media/edges.hpp"

#include <algorithm>
#include <cmath>

#include "discrete/operator_rows.hpp"
#include "geometry/absorbing_layer.hpp"

namespace overwave {
namespace {

/// The length of a cell along an axis over its area, at a part of the way along an edge.
double slenderness(const DiscreteGrid& grid, const Index3& node, int axis, double part) {
  Vec3 index = to_vec3(grid.wrapped(node));
  index[axis] += part;
  const Frame tangents = grid.layer ? grid.layer->original->tangents(grid.layer->foot(index))
                                    : grid.mapping->tangents(index);
  double ratio = 1;
  for (int k = 0; k < grid.dimension; ++k) {
    const auto line = [&](int by) {
      int outwards = 0;
      return has_supergrid(grid) ? grid.layer->line(k, node[k] + by, outwards) : nullptr;
    };
    const auto depth = [&](int by) { return line(by) != nullptr ? line(by)->depth : 0; };
    if (k != axis) {
      ratio /= line(0) != nullptr ? line(0)->width : norm(tangents[k]);
    } else {
      ratio *= depth(0) != depth(1) ? std::abs(depth(1) - depth(0)) : norm(tangents[k]);
    }
  }
  return ratio;
}

/// Calls mark(node, axis) for the edges ahead of some nodes, and returns the ends of those marked.
template <class Mark>
IndexSet ends_of_edges(const DiscreteGrid& grid, const IndexSet& nodes, const Mark& mark) {
  std::vector<Index3> ends;
  for_each_node(nodes, [&](const Index3& node) {
    for (int axis = 0; axis < grid.dimension; ++axis) {
      if ((grid.periodic[axis] || node[axis] < grid.nodes.end(axis, 1)) && mark(node, axis))
        ends.insert(ends.end(), {node, grid.wrapped(shifted(node, axis, 1))});
    }
  });
  return IndexSet(ends) & nodes;
}

}  // namespace

double unit_volume(const DiscreteGrid& grid) {
  return mapped_coefficients(grid, grid.is_box() ? Index3{} : stated_nodes(grid).lo).volume;
}

double edge_conductance(const DiscreteGrid& grid, const Index3& node, int axis,
                        const NodeMedium& own, double ahead) {
  if (grid.is_box()) return 1 / (own.resistance[axis] * slenderness(grid, node, axis, 0.5));
  // Gauss' two points give the mean of the product to fourth order.
  const double way = 0.5 / std::sqrt(3.0),
               tilt = 2 * way * (ahead - own.density) / (ahead + own.density);
  return 2 / (own.resistance[axis] * ((1 - tilt) * slenderness(grid, node, axis, 0.5 - way) +
                                      (1 + tilt) * slenderness(grid, node, axis, 0.5 + way)));
}

double span_conductance(const DiscreteGrid& grid, const Index3& node, int axis, int lines) {
  double resistance = 0;
  NodeMedium own = grid.medium->at(shifted(node, axis, std::min(lines, 0)));
  for (int by = std::min(lines, 0); by < std::max(lines, 0); ++by) {
    const NodeMedium ahead = grid.medium->at(shifted(node, axis, by + 1));
    resistance += 1 / edge_conductance(grid, shifted(node, axis, by), axis, own, ahead.density);
    own = ahead;
  }
  return 1 / resistance;
}

bool is_mirrored(const DiscreteGrid& grid, const Index3& on_wall, int axis) {
  // A jump is found only to about 1e-8 of a cell.
  const auto alike = [](double a, double b, bool rough) {
    return std::abs(a - b) < (rough ? 1e-3 : 1e-12) * (a + b);
  };
  for (int lines = 1; lines <= 2; ++lines) {
    const NodeMedium a = grid.medium->at(shifted(on_wall, axis, lines)),
                     b = grid.medium->at(shifted(on_wall, axis, -lines));
    if (!alike(a.modulus, b.modulus, a.rough) || !alike(a.density, b.density, a.rough))
      return false;
  }
  return true;
}

IndexSet jumps_among(const DiscreteGrid& grid, const IndexSet& nodes) {
  constexpr double least_rise = 0.02;
  return ends_of_edges(grid, nodes, [&](const Index3& node, int axis) {
    const auto jumps = [&](const auto& value_at) {
      const auto at = [&](int by) { return value_at(shifted(node, axis, by)); };
      const double rise = at(1) - at(0);
      // The third difference is about twice the rise at a jump, and far less where it is resolved.
      return std::abs(rise) > least_rise && std::abs(at(2) - at(-1) - 3 * rise) > 2 * least_rise;
    };
    if (grid.averaged && grid.medium->at(node).even) return false;
    return jumps([&](const Index3& at) { return std::log(squared_speed(grid, at)) / 2; }) ||
           (grid.dense &&
            jumps([&](const Index3& at) { return std::log(grid.medium->at(at).density); }));
  });
}

IndexSet steep_densities(const DiscreteGrid& grid, const IndexSet& nodes, double factor) {
  if (!grid.dense || grid.survey.heaviest < factor * grid.survey.lightest) return {};
  return ends_of_edges(grid, nodes, [&](const Index3& node, int axis) {
    const double ratio =
        grid.medium->at(node).density / grid.medium->at(shifted(node, axis, 1)).density;
    return ratio > factor || ratio * factor < 1;
  });
}

}  // namespace overwave
