#include "time/krylov_unknowns.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

#include "discrete/node_roles.hpp"
#include "time/implicit_rows.hpp"

namespace overwave {

KrylovUnknowns::KrylovUnknowns(const Discretisation& discrete)
    : partition_(discrete.partition), patches_(partition_.patches.size()) {
  std::set<std::pair<int, int>> by_rank;
  for (const int grid : krylov_grids(discrete.plan)) {
    const IndexSet advanced = advanced_nodes(discrete.grids[grid], discrete.overset.masks[grid]);
    for (const int patch : partition_.of_grid[grid]) {
      patches_[patch].nodes = advanced.clipped(partition_.patches[patch].nodes);
      by_rank.emplace(partition_.patches[patch].rank, patch);
    }
  }
  std::int64_t next = 0;
  for (const auto& [rank, patch] : by_rank) {
    for (const Span& span : patches_[patch].nodes.spans()) {
      patches_[patch].firsts.push_back(next);
      next += span.length();
    }
  }
}

std::int64_t KrylovUnknowns::in_patch(int patch, const Index3& node) const {
  const std::vector<Span>& spans = patches_[patch].nodes.spans();
  const auto span = std::partition_point(spans.begin(), spans.end(), [&](const Span& s) {
    return std::tie(s.k, s.j, s.end) <= std::tie(node[2], node[1], node[0]);
  });
  return patches_[patch].firsts[span - spans.begin()] + (node[0] - span->begin);
}

SharedRows second_order_factor(const Subdomain& local, const KrylovUnknowns& unknowns,
                               const std::vector<double>& volumes, const Communicator& world) {
  const Discretisation& discrete = local.discrete;
  SharedRows rows(Ownership(world, static_cast<int>(volumes.size())));
  world.together([&] {
    Eliminator eliminator(discrete, true, [&](int grid, const Index3& node) {
      return rows.local(unknowns.in_grid(grid, node));
    });
    Eliminator::Sum sum;
    for (const StoredPatch& patch : local.layout.patches()) {
      const StepPolynomial& left = discrete.weights(patch.grid).left;
      const double sigma =
          squares_factor(discrete.plan) ? std::sqrt(left.square) : std::max(-left.linear, 0.0);
      const double scale = sigma * discrete.squared_step();
      OperatorRows operators(local.grid(patch));
      for_each_node(unknowns.of_patch(patch.patch), [&](const Index3& node) {
        const double volume = volumes[rows.rows()];
        sum.unknowns.assign({{rows.rows(), volume}});
        for (const Weight& weight : operators.laplacian(node, 2)) {
          eliminator.add(sum, patch.grid, weight.node, -scale * volume * weight.value);
        }
        for (const auto& [column, weight] : sum.unknowns) rows.add(column, weight);
        rows.end_row();
      });
    }
    rows.compress();
  });
  return rows;
}

}  // namespace overwave
