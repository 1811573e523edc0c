#include "discrete/speed_check.hpp"

#include <fmt/format.h>

#include <cmath>
#include <string>
#include <vector>

#include "geometry/absorbing_layer.hpp"
#include "overset/bounds.hpp"
#include "physics/sampled_speed.hpp"

namespace overwave {
namespace {

/// Speeds further than this from the typical one would overflow, or are rounding error about zero.
bool is_usable(double relative_speed) { return relative_speed > 1e-9 && relative_speed < 1e9; }

void check_dimension(const SampledSpeed& samples, int dimension) {
  if (samples.dimension() == dimension) return;
  throw InputError(
      samples.origin(),
      fmt::format("the dataset is {}D, but the grids are {}D", samples.dimension(), dimension),
      "Give it one axis for each of theirs.");
}

}  // namespace

void check_speed(const DiscreteGrid& grid, const GridMask& mask, const Problem& problem) {
  if (!problem.medium.varying_speed) return;
  const Function& speed = *problem.medium.varying_speed;
  const auto* samples = dynamic_cast<const SampledSpeed*>(&speed);
  if (samples != nullptr) check_dimension(*samples, grid.dimension);
  const IndexSet used = (mask.discretisation | mask.fringe).clipped(stated_nodes(grid));
  const std::vector<Span>& spans = used.spans();
  const auto first_bad = [&](const Span& span) {
    Index3 node = span.first();
    while (node[0] < span.end &&
           is_usable(grid.relative_speed->value(grid.position(node), {}, 0))) {
      ++node[0];
    }
    return node;
  };
  std::size_t bad = spans.size();
#pragma omp parallel for schedule(dynamic, 16) reduction(min : bad) if (spans.size() > 64)
  for (std::size_t n = 0; n < spans.size(); ++n) {
    if (n < bad && first_bad(spans[n])[0] < spans[n].end) bad = n;
  }
  if (bad == spans.size()) return;
  const Vec3 x = grid.position(first_bad(spans[bad]));
  const std::string place =
      fmt::format(R"({} in grid "{}")", describe_position(x, grid.dimension), grid.name);
  if (samples != nullptr && std::isnan(speed.value(x, {}, 0))) {
    throw InputError(speed.origin(),
                     fmt::format("the samples span {} to {}, and do not cover {}",
                                 describe_position(samples->min(), grid.dimension),
                                 describe_position(samples->max(), grid.dimension), place),
                     "Sample the whole domain. The last axis of the dataset is x.");
  }
  throw InputError(speed.origin(),
                   fmt::format("the speed is {:.6g} at {}", speed.value(x, {}, 0), place),
                   "Make it positive and finite throughout the domain.");
}

}  // namespace overwave
