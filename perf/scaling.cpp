// Usage: overwave-scaling CASE [KEY=VALUE...]
// A model, not a measurement: partitions the case as a run would for up to 1,000 ranks, counts
// each rank's work and messages, and prices them.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "case/read_case.hpp"
#include "discrete/dissipation.hpp"
#include "discrete/node_roles.hpp"
#include "overset/reach.hpp"
#include "time/discretise.hpp"

namespace overwave {
namespace {

constexpr double latency = 2e-6;   // seconds a message
constexpr double bandwidth = 1e9;  // bytes a second that reach one rank
constexpr double cost_unit = 1e-9;

/// The values that reach one rank in one exchange, by sender.
struct Traffic {
  std::map<int, std::int64_t> values;

  double bytes() const {
    double sum = 0;
    for (const auto& [sender, count] : values) sum += 8 * static_cast<double>(count);
    return sum;
  }
  double seconds() const {
    return latency * static_cast<double>(values.size()) + bytes() / bandwidth;
  }
};

struct RankLoad {
  double seconds = 0;
  Traffic closing;  ///< at the end of a step
  Traffic damping;  ///< before each upwind correction; that of the implicit solve is no larger
};

/// One value comes for each halo node, and one from each rank that holds a part of a donor block.
void count_messages(const Discretisation& discrete, const Patch& patch, const IndexSet& read,
                    Traffic& traffic) {
  const OversetGrid& overset = discrete.overset;
  const DiscreteGrid& grid = discrete.grids[patch.grid];
  const GridMask& mask = overset.masks[patch.grid];
  const auto owner = [&](int of_grid, const Index3& node) {
    return discrete.partition.patches[discrete.partition.owner(of_grid, node)].rank;
  };
  const IndexSet wanted = within_grid(grid, read) - mask.discretisation.clipped(patch.nodes);
  for_each_node(wanted, [&](const Index3& node) {
    std::set<int> senders;
    if (const Donor* donor = mask.donor(node)) {
      for_each_donor_node(
          overset.grids[donor->grid], *donor, overset.order + 1,
          [&](const Index3& source, double) { senders.insert(owner(donor->grid, source)); });
    } else if (role_of(grid, mask, node) == Role::advanced) {
      senders.insert(owner(patch.grid, node));
    }
    senders.erase(patch.rank);
    for (const int sender : senders) ++traffic.values[sender];
  });
}

void share_out(Discretisation& discrete, int ranks) {
  std::vector<std::vector<int>> factored;
  for (const ImplicitBlock& block : discrete.plan.blocks) {
    if (block.direct) factored.push_back(block.grids);
  }
  discrete.partition = partition_grids(discrete.overset, discrete.plan.costs, factored, ranks);
}

/// `whole` is the share of a rank that holds everything, and `damped` a region of it.
std::vector<RankLoad> loads_of(const Subdomain& whole, const Region& damped, int ranks) {
  const Discretisation& discrete = whole.discrete;
  const int order = discrete.overset.order;
  std::vector<RankLoad> loads(ranks);
  for (std::size_t n = 0; n < damped.sets.size(); ++n) {
    const StoredPatch& all = whole.layout.patches()[n];
    const ComponentGrid& grid = whole.grid(all);
    for (const int number : discrete.partition.of_grid[all.grid]) {
      const Patch& patch = discrete.partition.patches[number];
      RankLoad& load = loads[patch.rank];
      load.seconds += cost_unit * patch_cost(discrete.overset, discrete.plan.costs, patch);
      if (ranks == 1) continue;
      const IndexSet stepped =
          laplacian_reach(grid, whole.advanced.sets[n].clipped(patch.nodes), order / 2);
      count_messages(discrete, patch, stepped | whole.mask(all).fringe.clipped(patch.nodes),
                     load.closing);
      count_messages(discrete, patch,
                     star_reach(grid, damped.sets[n].clipped(patch.nodes), halo_width(order)),
                     load.damping);
    }
  }
  return loads;
}

void print_model(const Problem& problem) {
  Discretisation discrete =
      plan_discretisation(problem, build_grids(problem.domain, problem.scheme.order), 1, {}, {});
  const StepPlan& plan = discrete.plan;
  const Subdomain whole(discrete, 0);
  const Region damped = damped_points(whole) | whole.implicit;
  const UpwindSpec& upwind = problem.scheme.upwind;
  const int inner_exchanges =
      (plan.blocks.empty() ? 0 : 1) + (upwind.type == UpwindType::none ? 0 : upwind.corrections);
  std::int64_t points = 0;
  for (const GridMask& mask : discrete.overset.masks) points += mask.discretisation.size();
  fmt::print("A model of {} active points, with {} exchanges a step.\n", points,
             1 + inner_exchanges);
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
    share_out(discrete, ranks);
    for (const RankLoad& load : loads_of(whole, damped, ranks)) {
      total += load.seconds;
      busiest = std::max(busiest, load.seconds);
      step = std::max(
          step, load.seconds + load.closing.seconds() + inner_exchanges * load.damping.seconds());
      most_bytes = std::max({most_bytes, load.closing.bytes(), load.damping.bytes()});
      neighbours = std::max({neighbours, load.closing.values.size(), load.damping.values.size()});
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
