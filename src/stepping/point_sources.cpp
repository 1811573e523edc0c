#include "stepping/point_sources.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/forcing.hpp"
#include "stepping/source_weights.hpp"
#include "stepping/time_scheme.hpp"

namespace overwave {
namespace {

struct SlotWeight {
  int slot, column;
  double value;
};

void place(const Share& share, const Region& region, const std::vector<SourceWeight>& weights,
           int source, std::vector<SlotWeight>& placed) {
  for (const SourceWeight& weight : weights) {
    const StoredPatch* patch =
        share.layout.find(share.problem.partition.owner(weight.grid, weight.node));
    if (patch == nullptr ||
        !region.sets[patch - share.layout.patches().data()].contains(weight.node)) {
      continue;
    }
    placed.push_back({patch->slot(weight.node), signal_parts * source + weight.part, weight.value});
  }
}

/// One row a slot, so that no two threads add to the same one.
TargetedRows rows_by_slot(std::vector<SlotWeight> weights) {
  std::stable_sort(weights.begin(), weights.end(),
                   [](const SlotWeight& a, const SlotWeight& b) { return a.slot < b.slot; });
  TargetedRows rows;
  for (std::size_t n = 0; n < weights.size(); ++n) {
    rows.add(weights[n].column, weights[n].value);
    if (n + 1 == weights.size() || weights[n + 1].slot != weights[n].slot)
      rows.end_row(weights[n].slot);
  }
  return rows;
}

}  // namespace

PointSources::PointSources(const DeviceGrid& grid, const std::array<Region, forced_sets>& sets)
    : problem_(grid.problem),
      sources_(grid.problem.spec.excitation->sources),
      columns_(signal_parts * sources_.size()),
      length_(std::clamp<std::int64_t>(static_cast<std::int64_t>((std::size_t{1} << 20) / columns_),
                                       16, 256)),
      table_(uninitialised<double>("overwave::signals", columns_ * length_)),
      host_(table_.size()),
      signal_(length_ + 4) {
  const PointFinder finder(problem_.overset);
  std::array<std::vector<SlotWeight>, forced_sets> in_step;
  std::vector<SlotWeight> after;
  for (int source = 0; source < static_cast<int>(sources_.size()); ++source) {
    const SourceWeights weights = source_weights(grid, finder, sources_[source].position);
    for (int set = 0; set < forced_sets; ++set)
      place(grid, sets[set], weights.right_side, source, in_step[set]);
    place(grid, grid.advanced, weights.after_upwinding, source, after);
  }
  for (const SlotWeight& weight : in_step[every_point]) {
    largest_weight_ = std::max(largest_weight_, std::abs(weight.value));
  }
  const auto on_device = [](const TargetedRows& rows) {
    return Rows{{"overwave::source_rows", rows}, upload("overwave::source_slots", rows.targets)};
  };
  for (int set = 0; set < forced_sets; ++set)
    rows_[set] = on_device(rows_by_slot(std::move(in_step[set])));
  after_upwinding_ = on_device(rows_by_slot(std::move(after)));
}

void PointSources::tabulate(std::int64_t first) {
  for (std::size_t source = 0; source < sources_.size(); ++source) {
    for (std::int64_t n = 0; n < length_ + 4; ++n) {
      const double time = static_cast<double>(first + n - 2) * data_step(problem_);
      signal_[n] = checked_value(*sources_[source].signal.function, time, problem_.spec.time.end);
      largest_signal_ = std::max(largest_signal_, std::abs(signal_[n]));
    }
    for (std::int64_t n = 0; n < length_; ++n) {
      const bool starts = first + n == 0;
      const double* before = &signal_[n + 1];
      const ThreeLevels bend = bend_weights(false);
      double* row = &host_[n * columns_ + signal_parts * source];
      row[signal_value] = weighted(value_weights(starts), before);
      row[signal_bend] = weighted(bend_weights(starts), before);
      // The first step is not upwinded.
      row[value_change] = starts ? 0 : before[2] - before[0];
      row[bend_change] = starts ? 0 : weighted(bend, before + 1) - weighted(bend, before - 1);
    }
  }
  Kokkos::deep_copy(table_, HostValues<const double>(host_.data(), host_.size()));
  first_ = first;
}

double PointSources::move_to(std::int64_t step) {
  row_ = step % length_;
  if (step - row_ != first_) tabulate(step - row_);
  return largest_weight_ * largest_signal_;
}

void PointSources::add(const Rows& rows, double scale, const AnyField& result) const {
  with_values(result, [&](auto values) {
    add_sources(Space(), rows.rows.views(), rows.targets, scale,
                slice(table_, row_ * columns_, columns_), values);
  });
}

}  // namespace overwave
