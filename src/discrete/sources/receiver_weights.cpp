#include "discrete/sources/receiver_weights.hpp"

#include <cmath>

#include "discrete/sources/source_ball.hpp"

namespace overwave {

ReceiverWeights receiver_weights(const Discretisation& discrete, const PointFinder& finder,
                                 const Vec3& x) {
  const Donor block = finder.block_at(x).value();
  const DiscreteGrid& grid = discrete.grids[block.grid];
  const GridMask& mask = discrete.overset.masks[block.grid];
  const int order = discrete.overset.order_on(block.grid);
  const auto is_stepped = [&](const IndexBox& nodes) {
    bool all = true;
    for_each_node(nodes, [&](const Index3& node) {
      all = all && mask.discretisation.contains(grid.wrapped(node));
    });
    return all;
  };

  IndexBox nodes{block.corner, shifted(block.corner, {1, 1, 1})};
  for (int axis = 0; axis < grid.dimension; ++axis) nodes.hi[axis] += order;
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const double off_centre = block.index[axis] - 0.5 * order;
    const int near_side = off_centre < 0 ? 0 : 1;
    if (std::abs(off_centre) < 0.501 || is_mirror(grid, 2 * axis + near_side)) continue;
    for (int line = 0; line < 2; ++line) {
      IndexBox wider = nodes;
      (near_side == 0 ? wider.hi : wider.lo)[axis] += near_side == 0 ? 1 : -1;
      if (is_stepped(wider)) nodes = wider;
    }
  }

  ReceiverWeights weights{block.grid, {}};
  for_each_node(nodes, [&](const Index3& node) {
    double weight = 1;
    for (int axis = 0; axis < grid.dimension; ++axis) {
      const double index = block.index[axis] + (block.corner[axis] - nodes.lo[axis]);
      weight *= lagrange_weight(nodes.extent(axis), node[axis] - nodes.lo[axis], index);
    }
    weights.stencil.push_back({grid.wrapped(node), weight});
  });
  return weights;
}

}  // namespace overwave
