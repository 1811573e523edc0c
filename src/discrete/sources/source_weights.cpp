#include "discrete/sources/source_weights.hpp"

#include <algorithm>
#include <cmath>

#include "discrete/node_roles.hpp"
#include "geometry/absorbing_layer.hpp"

namespace overwave {
namespace {

/// The transpose of interpolation, over the volume that each node stands for: its moments are
/// those of a delta function, up to the order. Away from the source, L f acts as f_tt does.
SourceWeights compact_weights(const Discretisation& discrete, const Donor& block) {
  const DiscreteGrid& grid = discrete.grids[block.grid];
  const StepWeights& step = discrete.weights(block.grid);
  const double second = step.forcing_tt + step.right.square;
  SourceWeights weights;
  for_each_donor_node(
      grid, block, discrete.overset.order + 1, [&](const Index3& node, double share) {
        const double volume =
            laplacian_coefficients(grid, node).volume * trapezoid_weight(grid, node);
        const double weight = std::pow(discrete.plan.dt, 2) * share / volume;
        weights.right_side.push_back({block.grid, node, signal_value, weight});
        if (second != 0)
          weights.right_side.push_back({block.grid, node, signal_second, second * weight});
      });
  return weights;
}

/// The distance from x to the nearest of these nodes, in their own cells.
double cells_to(const Discretisation& discrete, const PointFinder& finder, int number,
                const IndexSet& set, const Vec3& x, double radius) {
  const DiscreteGrid& grid = discrete.grids[number];
  double least = HUGE_VAL;
  for_each_node(finder.nodes_near(number, set, x, radius), [&](const Index3& node) {
    least = std::min(
        least, norm(finder.separation(x, grid.position(node))) / cell_size(grid, to_vec3(node)));
  });
  return least;
}

/// Whether an overlap would spoil the compact weights more than a wall without a mirror would the
/// others.
bool is_near_overlap(const Discretisation& discrete, const PointFinder& finder,
                     const SourceBall& ball) {
  double to_overlap = HUGE_VAL;
  double to_wall = HUGE_VAL;
  for (const int number : finder.grids_near(ball.center, ball.radius)) {
    const DiscreteGrid& grid = discrete.grids[number];
    const GridMask& mask = discrete.overset.masks[number];
    const auto distance = [&](const IndexSet& set) {
      return cells_to(discrete, finder, number, set, ball.center, ball.radius);
    };
    to_overlap = std::min(to_overlap, distance(mask.fringe));
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      const Boundary* wall = grid.boundary(face);
      if (wall == nullptr || has_mirror(grid, face)) continue;
      const IndexBox side = stated_nodes(grid).face(face / 2, face % 2);
      to_wall = std::min(to_wall, distance(mask.discretisation.clipped(side)));
    }
  }
  return to_overlap < HUGE_VAL && to_wall > std::min(to_overlap, 3.0);
}

bool has_nodes_near(const Subdomain& local, const PointFinder& finder, const SourceBall& ball) {
  const std::vector<StoredPatch>& patches = local.layout.patches();
  for (std::size_t n = 0; n < patches.size(); ++n) {
    const IndexSet& own = local.advanced.sets[n];
    if (!finder.nodes_near(patches[n].grid, own, ball.center, ball.radius).empty()) return true;
  }
  return false;
}

}  // namespace

SourceWeights source_weights(const Subdomain& local, const PointFinder& finder, const Vec3& x) {
  const Discretisation& discrete = local.discrete;
  const SourceBall ball = ball_round(discrete, finder, x);
  SourceWeights weights;
  if (ball.radius < 3 * ball.cell || !is_near_overlap(discrete, finder, ball)) {
    weights = compact_weights(discrete, finder.block_at(x).value());
  } else if (has_nodes_near(local, finder, ball)) {
    weights = overlap_weights(discrete, finder, ball);
  }
  for (SourceWeight& weight : weights.right_side) {
    weight.value *= discrete.weights(weight.grid).forcing;
  }
  return weights;
}

}  // namespace overwave
