#include "time/krylov_unknowns.hpp"

#include <algorithm>
#include <set>
#include <tuple>

#include "discrete/node_roles.hpp"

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

}  // namespace overwave
