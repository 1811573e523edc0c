// Usage: overwave-scaling CASE [KEY=VALUE...]
// A model, not a measurement: partitions the case as a run would for up to 1,000 ranks, counts
// each rank's work and messages, and prices them.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "case/read_case.hpp"
#include "geometry/build_grids.hpp"
#include "operators/node_roles.hpp"
#include "overset/reach.hpp"
#include "stepping/step_plan.hpp"

namespace overwave {
namespace {

constexpr double latency = 2e-6;   // seconds a message
constexpr double bandwidth = 1e9;  // bytes a second that reach one rank
constexpr double cost_unit = 1e-9;

struct RankLoad {
  double seconds = 0;
  std::map<int, std::int64_t> values_from;  ///< by rank, in one exchange
};

/// One value comes for each halo node, and one from each rank that holds a part of a donor block.
void count_messages(const OversetGrid& overset, const Partition& partition, const Patch& patch,
                    const IndexSet& advanced, RankLoad& load) {
  const ComponentGrid& grid = overset.grids[patch.grid];
  const GridMask& mask = overset.masks[patch.grid];
  const auto owner = [&](int of_grid, const Index3& node) {
    return partition.patches[partition.owner(of_grid, node)].rank;
  };
  const IndexSet own = advanced.clipped(patch.nodes);
  const IndexSet wanted = within_grid(grid, step_reach(grid, own, overset.order)) - own;
  for_each_node(wanted, [&](const Index3& node) {
    std::set<int> senders;
    if (const Donor* donor = mask.donor(node)) {
      for_each_donor_node(
          overset.grids[donor->grid], *donor, overset.order + 1,
          [&](const Index3& source, double) { senders.insert(owner(donor->grid, source)); });
    } else if (advanced.contains(node)) {
      senders.insert(owner(patch.grid, node));
    }
    senders.erase(patch.rank);
    for (const int sender : senders) ++load.values_from[sender];
  });
}

std::vector<RankLoad> loads_of(const OversetGrid& overset, const StepPlan& plan, int ranks) {
  std::vector<std::vector<int>> factored;
  for (const ImplicitBlock& block : plan.blocks) {
    if (block.direct) factored.push_back(block.grids);
  }
  const Partition partition = partition_grids(overset, plan.costs, factored, ranks);
  std::vector<RankLoad> loads(ranks);
  for (std::size_t grid = 0; grid < overset.grids.size(); ++grid) {
    const IndexSet advanced = advanced_nodes(overset.grids[grid], overset.masks[grid]);
    for (const int number : partition.of_grid[grid]) {
      const Patch& patch = partition.patches[number];
      loads[patch.rank].seconds += cost_unit * patch_cost(overset, plan.costs, patch);
      if (ranks > 1) count_messages(overset, partition, patch, advanced, loads[patch.rank]);
    }
  }
  return loads;
}

void print_model(const CaseSpec& spec) {
  const OversetGrid overset = assemble_overset(build_grids(spec).grids, spec.scheme.order);
  const StepPlan plan = plan_steps(spec, overset, {});
  const UpwindSpec& upwind = spec.scheme.upwind;
  const int exchanges = 1 + (plan.blocks.empty() ? 0 : 1) +
                        (upwind.type == UpwindType::none ? 0 : upwind.corrections);
  std::int64_t points = 0;
  for (const GridMask& mask : overset.masks) points += mask.discretisation.size();
  fmt::print("A model of {} active points, with {} exchanges a step.\n", points, exchanges);
  if (std::any_of(plan.blocks.begin(), plan.blocks.end(),
                  [](const auto& b) { return !b.direct; })) {
    fmt::print("The messages of Krylov iterations are left out, so it is too hopeful.\n");
  }
  fmt::print(
      "\n| ranks | largest load / mean | most neighbours | most kB an exchange | ms a step "
      "| efficiency |\n|--:|--:|--:|--:|--:|--:|\n");

  for (const int ranks : {1, 10, 100, 1000}) {
    double total = 0, busiest = 0, step = 0, most_bytes = 0;
    std::size_t neighbours = 0;
    for (const RankLoad& load : loads_of(overset, plan, ranks)) {
      double bytes = 0;
      for (const auto& [sender, values] : load.values_from)
        bytes += 8 * static_cast<double>(values);
      const double exchange =
          latency * static_cast<double>(load.values_from.size()) + bytes / bandwidth;
      total += load.seconds;
      busiest = std::max(busiest, load.seconds);
      step = std::max(step, load.seconds + exchanges * exchange);
      most_bytes = std::max(most_bytes, bytes);
      neighbours = std::max(neighbours, load.values_from.size());
    }
    const double mean = total / ranks;
    fmt::print("| {} | {:.2f} | {} | {:.0f} | {:.4g} | {:.0f}% |\n", ranks, busiest / mean,
               neighbours, most_bytes / 1000, 1000 * step, 100 * mean / step);
  }
}

}  // namespace
}  // namespace overwave

int main(int count, char** words) {
  try {
    if (count < 2)
      throw overwave::InputError("", "usage: overwave-scaling CASE [KEY=VALUE...]", "");
    overwave::print_model(overwave::read_case(words[1], {words + 2, words + count}));
  } catch (const std::exception& error) {
    fmt::print(stderr, "error: {}\n", error.what());
    return 2;
  }
}
