#include "stepping/source_weights.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/absorbing_layer.hpp"
#include "operators/node_roles.hpp"
#include "stepping/overlap_source.hpp"
#include "stepping/time_scheme.hpp"

namespace overwave {
namespace {

/// The transpose of interpolation, over the volume that each node stands for: its moments are
/// those of a delta function, up to the order. Away from the source, L f acts as f_tt does.
SourceWeights compact_weights(const Problem& problem, const Donor& block) {
  const ComponentGrid& grid = problem.overset.grids[block.grid];
  const double bend =
      fourth_order_in_time(problem) ? 1.0 / 12 + fourth_weight(problem, block.grid) : 0;
  SourceWeights weights;
  for_each_donor_node(
      grid, block, problem.overset.order + 1, [&](const Index3& node, double share) {
        const double volume =
            laplacian_coefficients(grid, node).volume * trapezoid_weight(grid, node);
        const double weight = std::pow(problem.plan.dt, 2) * share / volume;
        weights.right_side.push_back({block.grid, node, signal_value, weight});
        if (bend != 0) weights.right_side.push_back({block.grid, node, signal_bend, bend * weight});
      });
  return weights;
}

/// The distance from x to the nearest of these nodes, in their own cells.
double cells_to(const Problem& problem, const PointFinder& finder, int number, const IndexSet& set,
                const Vec3& x, double radius) {
  const ComponentGrid& grid = problem.overset.grids[number];
  double least = HUGE_VAL;
  for_each_node(finder.nodes_near(number, set, x, radius), [&](const Index3& node) {
    least = std::min(
        least, norm(finder.separation(x, grid.position(node))) / cell_size(grid, to_vec3(node)));
  });
  return least;
}

/// Whether an overlap would spoil the compact weights more than a wall without a mirror would the
/// others.
bool is_near_overlap(const Problem& problem, const PointFinder& finder, const SourceBall& ball) {
  double to_overlap = HUGE_VAL;
  double to_wall = HUGE_VAL;
  for (const int number : finder.grids_near(ball.center, ball.radius)) {
    const ComponentGrid& grid = problem.overset.grids[number];
    const GridMask& mask = problem.overset.masks[number];
    const auto distance = [&](const IndexSet& set) {
      return cells_to(problem, finder, number, set, ball.center, ball.radius);
    };
    to_overlap = std::min(to_overlap, distance(mask.fringe));
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      const BoundarySpec* wall = wall_of(grid, face);
      if (wall == nullptr || has_mirror(grid, face)) continue;
      const IndexBox side = stated_nodes(grid).face(face / 2, face % 2);
      to_wall = std::min(to_wall, distance(mask.discretisation.clipped(side)));
    }
  }
  return to_overlap < HUGE_VAL && to_wall > std::min(to_overlap, 3.0);
}

bool has_nodes_near(const Share& share, const PointFinder& finder, const SourceBall& ball) {
  const std::vector<StoredPatch>& patches = share.layout.patches();
  for (std::size_t n = 0; n < patches.size(); ++n) {
    const IndexSet& own = share.advanced.sets[n];
    if (!finder.nodes_near(patches[n].grid, own, ball.center, ball.radius).empty()) return true;
  }
  return false;
}

}  // namespace

SourceWeights source_weights(const Share& share, const PointFinder& finder, const Vec3& x) {
  const Problem& problem = share.problem;
  const SourceBall ball = ball_round(problem, finder, x);
  SourceWeights weights;
  if (ball.radius < 3 * ball.cell || !is_near_overlap(problem, finder, ball)) {
    weights = compact_weights(problem, finder.block_at(x).value());
  } else if (has_nodes_near(share, finder, ball)) {
    weights = overlap_weights(problem, finder, ball);
  }
  for (SourceWeight& weight : weights.right_side) {
    weight.value *= harmonic_factor(problem, problem.plan.implicit[weight.grid]);
  }
  return weights;
}

}  // namespace overwave
