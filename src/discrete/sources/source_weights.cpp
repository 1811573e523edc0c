#include "discrete/sources/source_weights.hpp"

#include <algorithm>
#include <cmath>

#include "discrete/cut/cut_operator.hpp"
#include "discrete/node_roles.hpp"

namespace overwave {
namespace {

/// The transpose of interpolation, over the volume that each node stands for: its moments are
/// those of a delta function, up to the order. Away from the source, L f acts as f_tt does.
/// Where the medium varies it is f / (rho c^2) that has those moments, so it may even jump in the
/// block.
SourceWeights compact_weights(const Discretisation& discrete, const Donor& block, const Vec3& x) {
  const Medium& medium = discrete.problem.medium;
  const double modulus = medium.relative_modulus(x);
  SourceWeights weights;
  for_each_donor_node(discrete.grids[block.grid], block, discrete.overset.order_on(block.grid) + 1,
                      [&](const Index3& node, double share) {
                        add_share(discrete, block.grid, node, modulus > 0 ? share / modulus : share,
                                  modulus > 0, weights);
                      });
  return weights;
}

bool has_nodes_in(const Subdomain& local, const std::vector<BallPart>& parts) {
  return std::any_of(parts.begin(), parts.end(), [&](const BallPart& part) {
    return std::any_of(part.sites.begin(), part.sites.end(), [&](const auto& each) {
      return local.layout.find(local.discrete.partition.owner(part.grid, each.first.node)) !=
             nullptr;
    });
  });
}

}  // namespace

void add_share(const Discretisation& discrete, int number, const Index3& node, double share,
               bool by_mass, SourceWeights& weights) {
  const DiscreteGrid& grid = discrete.grids[number];
  const StepWeights& step = discrete.weights(number);
  const double second = step.forcing_tt + step.right.square;
  const LaplacianCoefficients c = laplacian_coefficients(grid, node);
  const double volume = (by_mass ? c.mass() : c.volume) * quadrature_weight(grid, node);
  const double weight = std::pow(discrete.plan.dt, 2) * share / volume;
  weights.right_side.push_back({number, node, signal_value, weight});
  if (second != 0) weights.right_side.push_back({number, node, signal_second, second * weight});
}

SourceWeights source_weights(const Subdomain& local, const PointFinder& finder,
                             const PointSource& source) {
  const Discretisation& discrete = local.discrete;
  if (!source.sheet && find_cut_source(discrete, source.position))
    return {};  // the cut operator has it
  const std::optional<SourceBall> ball =
      source.sheet ? std::nullopt : ball_round(discrete, finder, source);
  SourceWeights weights;
  if (source.sheet) {
    weights = sheet_weights(discrete, finder, source);
  } else if (!ball) {
    weights = compact_weights(discrete, finder.block_at(source.position).value(), source.position);
  } else if (const auto parts = parts_of(discrete, finder, *ball); has_nodes_in(local, parts)) {
    weights = ball_weights(discrete, finder, *ball, parts);
  }
  for (SourceWeight& weight : weights.right_side) {
    weight.value *= discrete.weights(weight.grid).forcing;
  }
  return weights;
}

}  // namespace overwave
