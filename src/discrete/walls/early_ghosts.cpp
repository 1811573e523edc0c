#include <algorithm>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "discrete/node_roles.hpp"
#include "discrete/walls/constraint_plan.hpp"

namespace overwave {
namespace {

/// The local transfers of a plan that its ghosts read, by the slots that they fill.
class LocalTransfers {
 public:
  LocalTransfers(const ConstraintPlan& plan, const OversetGrid& overset)
      : local_(plan.local), dimension_(overset.dimension), width_(overset.donor_width()) {
    SlotSet read(plan.slots);
    for (const int slot : plan.ghosts.columns) read.add(slot);
    for (const BlockEntry& block : local_.blocks) {
      if (read.contains(block.slot)) blocks_.emplace(block.slot, &block);
    }
    for (int row = 0; row < local_.rows.rows(); ++row) {
      if (read.contains(local_.rows.targets[row])) rows_.emplace(local_.rows.targets[row], row);
    }
  }

  /// Calls add(slot, weight) with the terms of a slot's value, none of which a transfer fills.
  template <class Add>
  void expand(int slot, double weight, const Add& add) const {
    if (const auto row = rows_.find(slot); row != rows_.end()) {
      const TargetedRows& rows = local_.rows;
      for (auto n = rows.starts[row->second]; n < rows.starts[row->second + 1]; ++n)
        add(rows.columns[n], weight * rows.weights[n]);
    } else if (const auto found = blocks_.find(slot); found != blocks_.end()) {
      const BlockEntry& block = *found->second;
      for_each_block_weight(dimension_, block.index, width_, [&](const Index3& n, double share) {
        add(block.corner + n[0] + n[1] * block.strides[1] + n[2] * block.strides[2],
            weight * share);
      });
    } else {
      add(slot, weight);
    }
  }

 private:
  const Transfers& local_;
  int dimension_, width_;
  std::unordered_map<int, const BlockEntry*> blocks_;
  std::unordered_map<int, int> rows_;
};

}  // namespace

void hasten_ghosts(ConstraintPlan& plan, const OversetGrid& overset, std::int64_t most_entries) {
  const TargetedRows& ghosts = plan.ghosts;
  if (ghosts.rows() == 0) return;
  const LocalTransfers transfers(plan, overset);
  const std::unordered_set<int> received(plan.sums.targets.begin(), plan.sums.targets.end());
  TargetedRows early, late;
  for (int row = 0; row < ghosts.rows(); ++row) {
    const auto first = ghosts.starts[row], end = ghosts.starts[row + 1];
    const bool waits = std::any_of(ghosts.columns.begin() + first, ghosts.columns.begin() + end,
                                   [&](int slot) { return received.count(slot) > 0; });
    for (auto n = first; n < end; ++n) {
      waits ? late.add(ghosts.columns[n], ghosts.weights[n])
            : transfers.expand(ghosts.columns[n], ghosts.weights[n],
                               [&](int slot, double weight) { early.add(slot, weight); });
    }
    (waits ? late : early).end_row(ghosts.targets[row]);
    if (early.starts.back() + late.starts.back() - end > most_entries) return;
  }
  plan.early_ghosts = std::move(early);
  plan.ghosts = std::move(late);
}

}  // namespace overwave
