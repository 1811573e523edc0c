// Quick looks at what a case sends out and where its waves are slowest, for warnings and advice.
#pragma once

#include <cmath>
#include <optional>
#include <vector>

#include "discrete/discretisation.hpp"
#include "geometry/absorbing_layer.hpp"

namespace overwave {

/// A signal, the place that it is sent from, and the last of its times that enters the run.
struct SentSignal {
  FunctionPtr signal;
  Vec3 place;
  double last_time;
};

/// Those of the incident wave and of the point sources.
std::vector<SentSignal> sent_signals(const Problem& problem);

/// Calls visit(x) at the stepped nodes of a grid, or at about `most` that are spread over it.
template <class Visit>
void for_spread_nodes(const Discretisation& discrete, std::size_t number, const Visit& visit,
                      double most = 1e5) {
  const DiscreteGrid& grid = discrete.grids[number];
  const IndexSet nodes = discrete.overset.masks[number].discretisation.clipped(stated_nodes(grid));
  const double excess = static_cast<double>(nodes.size()) / most;
  const int stride = 1 + static_cast<int>(std::pow(excess, 1.0 / grid.dimension));
  for (const Span& span : nodes.spans()) {
    if (span.j % stride != 0 || span.k % stride != 0) continue;
    for (int i = span.begin; i < span.end; i += stride)
      visit(grid.position(Index3{i, span.j, span.k}));
  }
}

/// The fields that the medium takes on a box, without those of a loss, which may be in few places.
inline int medium_fields(const Problem& problem) {
  return (problem.medium.varying_speed ? 1 : 0) +
         (problem.medium.varying_density ? 1 + std::max(problem.domain.dimension, 2) : 0);
}

/// Where the speed is least on the coarsest boxes.
std::optional<Vec3> slowest_place(const Discretisation& discrete);

}  // namespace overwave
