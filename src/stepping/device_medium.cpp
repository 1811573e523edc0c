#include "stepping/device_medium.hpp"

#include "geometry/local_speed.hpp"
#include "kernels/medium.hpp"
#include "stepping/line_weights.hpp"

namespace overwave {
namespace {

template <class Real>
CoefficientTable<Real> table_of(const std::vector<LineWeights>& lines) {
  CoefficientTable<Real> table("overwave::lines", std::size_t{LineRows::count}, lines.size());
  const auto host = Kokkos::create_mirror(table);
  for (std::size_t column = 0; column < lines.size(); ++column) {
    const LineWeights& line = lines[column];
    host(LineRows::second, column) = static_cast<Real>(line.second);
    host(LineRows::first, column) = static_cast<Real>(line.first);
    for (int n = 0; n < 4; ++n)
      host(LineRows::damping + n, column) = static_cast<Real>(line.damping[n]);
  }
  Kokkos::deep_copy(table, host);
  return table;
}

/// Curved grids have the speed in their own table, and need it here only for a layer's damping.
std::vector<double> squared_speeds(const Share& share) {
  if (!share.problem.spec.varying_speed) return {};
  std::vector<double> values(share.layout.size());
  for (const StoredPatch& patch : share.layout.patches()) {
    const ComponentGrid& grid = share.grid(patch);
    if (!grid.mapping->uniform() && !grid.layer) continue;
    const IndexSet nodes(patch.nodes.grown(grid.dimension, 1));
    const std::vector<Span>& spans = nodes.spans();
#pragma omp parallel for schedule(dynamic, 16) if (spans.size() > 64)
    for (auto span = spans.begin(); span < spans.end(); ++span) {
      for (Index3 node = span->first(); node[0] < span->end; ++node[0]) {
        values[patch.slot(node)] = squared_speed(grid, node);
      }
    }
  }
  return values;
}

}  // namespace

DeviceMedium::DeviceMedium(const Share& share) {
  std::vector<LineWeights> lines;
  for (const StoredPatch& patch : share.layout.patches()) {
    Index3& first = first_columns_.emplace_back();
    for (int axis = 0; share.grid(patch).layer && axis < share.grid(patch).dimension; ++axis) {
      first[axis] = static_cast<int>(lines.size());
      const std::vector<LineWeights> more = line_weights(
          share.problem, patch.grid, axis, patch.stored.lo[axis], patch.stored.hi[axis]);
      lines.insert(lines.end(), more.begin(), more.end());
    }
  }
  const std::vector<double> speeds = squared_speeds(share);
  if (share.single()) {
    single_lines_ = table_of<float>(lines);
    single_speed_ =
        upload("overwave::squared_speed", std::vector<float>(speeds.begin(), speeds.end()));
    if (share.problem.plan.blocks.empty()) return;
  }
  lines_ = table_of<double>(lines);
  speed_ = upload("overwave::squared_speed", speeds);
}

}  // namespace overwave
