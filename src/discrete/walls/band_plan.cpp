#include "discrete/walls/constraint_plan.hpp"

#include <unordered_map>
#include <utility>

#include "discrete/node_roles.hpp"

namespace overwave {
namespace {

class BandPlanner {
 public:
  BandPlanner(const Subdomain& local, const Band& band) : local_(local), band_(band) {}

  /// Scratch slots follow those of the band, as they followed those of the levels.
  int moved(int slot) const {
    return slot < local_.layout.size() ? band_.slot(slot)
                                       : slot - local_.layout.size() + band_.size();
  }

  void move(TargetedRows& rows) const {
    for (int& slot : rows.columns) slot = moved(slot);
    for (int& slot : rows.targets) slot = moved(slot);
  }

  /// A donor block that spans two windows becomes a row.
  void move(Transfers& transfers) const {
    move(transfers.rows);
    const OversetGrid& overset = local_.discrete.overset;
    for (const BlockEntry& block : std::exchange(transfers.blocks, {})) {
      const auto [patch, corner] = band_.node_at(block.corner);
      const StoredPatch& window = band_.window(patch, corner);
      Index3 last = corner;
      for (int axis = 0; axis < overset.dimension; ++axis) last[axis] += overset.donor_width() - 1;
      if (window.nodes.contains(last)) {
        transfers.blocks.push_back(
            {moved(block.slot), window.slot(corner), window.strides(), block.index});
        continue;
      }
      for_each_donor_node(overset.grids[window.grid], {{}, window.grid, corner, block.index},
                          overset.donor_width(),
                          [&, patch = patch](const Index3& node, double weight) {
                            transfers.rows.add(band_.window(patch, node).slot(node), weight);
                          });
      transfers.rows.end_row(moved(block.slot));
    }
  }

  /// Fills the copies of the wanted nodes in the halos of other windows. All but ghosts are ready
  /// by the last stage, and the copy of a ghost takes the ghost's own row.
  void add_copies(const Region& wanted, TargetedRows& ghosts) const {
    std::unordered_map<int, int> ghost_rows;  // by slot
    for (std::size_t patch = 0; patch < wanted.sets.size(); ++patch) {
      if (band_.windows(patch).size() < 2) continue;
      for (auto row = static_cast<int>(ghost_rows.size()); row < ghosts.rows(); ++row) {
        ghost_rows.emplace(ghosts.targets[row], row);
      }
      for (const StoredPatch& window : band_.windows(patch)) {
        const IndexSet halo = wanted.sets[patch].clipped(window.stored) - IndexSet(window.nodes);
        for_each_node(halo, [&](const Index3& node) {
          const int original = band_.window(patch, node).slot(node);
          if (const auto ghost = ghost_rows.find(original); ghost != ghost_rows.end()) {
            for (auto n = ghosts.starts[ghost->second]; n < ghosts.starts[ghost->second + 1]; ++n) {
              ghosts.add(ghosts.columns[n], ghosts.weights[n]);
            }
          } else {
            ghosts.add(original, 1);
          }
          ghosts.end_row(window.slot(node));
        });
      }
    }
  }

 private:
  const Subdomain& local_;
  const Band& band_;
};

}  // namespace

Region filled_nodes(const ConstraintPlan& plan, const Subdomain& local) {
  SlotSet filled(plan.slots);
  for (const DataEntry& entry : plan.data) filled.add(entry.slot);
  for (const BlockEntry& block : plan.local.blocks) filled.add(block.slot);
  for (const TargetedRows* rows : {&plan.local.rows, &plan.sums, &plan.ghosts}) {
    for (const int slot : rows->targets) filled.add(slot);
  }
  return local.marked(filled);
}

void move_to_band(ConstraintPlan& plan, const Subdomain& local, const Region& wanted,
                  const Band& band) {
  const BandPlanner planner(local, band);
  for (DataEntry& entry : plan.data) entry.slot = planner.moved(entry.slot);
  planner.move(plan.outgoing);
  planner.move(plan.local);
  planner.move(plan.sums);
  planner.move(plan.ghosts);
  planner.add_copies(wanted, plan.ghosts);
  for (int* slot : {&plan.first_sent, &plan.first_received, &plan.slots})
    *slot = planner.moved(*slot);
}

}  // namespace overwave
