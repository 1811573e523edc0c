#include "parallel/partition.hpp"

#include <algorithm>
#include <numeric>

#include "geometry/absorbing_layer.hpp"
#include "overset/bounds.hpp"

namespace overwave {
namespace {

/// Grids that go to one rank whole.
struct Unit {
  std::vector<int> grids;
  double cost = 0;
  Vec3 center;
};

/// The part of one grid's cost that a rank takes.
struct Share {
  int rank;
  double cost;
};

/// Cuts across axis 0 break the long rows that kernels like, so they are made less readily.
template <class Extents>
int axis_to_cut(const Extents& extent) {
  const std::array<double, 3> merit{extent[0] > 1 ? 0.25 * extent[0] + 1 : 0.25 * extent[0],
                                    1.0 * extent[1], 1.0 * extent[2]};
  int best = 2;
  for (int axis = 1; axis >= 0; --axis) {
    if (merit[axis] > merit[best]) best = axis;
  }
  return best;
}

/// The count of leading items whose costs come nearest to `fraction` of the total.
int balance_point(const std::vector<double>& costs, double fraction) {
  double wanted = fraction * std::accumulate(costs.begin(), costs.end(), 0.0);
  int count = 0;
  for (; count < static_cast<int>(costs.size()) && costs[count] < 2 * wanted; ++count) {
    wanted -= costs[count];
  }
  return count;
}

class Partitioner {
 public:
  Partitioner(const OversetGrid& overset, const std::vector<PointCost>& costs, int ranks)
      : overset_(overset), costs_(costs), load_(ranks) {
    result_.of_grid.resize(overset.grids.size());
    result_.trees.resize(overset.grids.size());
  }

  double cost(int grid) const {
    return patch_cost(overset_, costs_, {grid, overset_.grids[grid].nodes, 0});
  }

  Unit unit_of(const std::vector<int>& grids) const {
    Unit unit{grids, 0, bounds_of(overset_.grids[grids.front()]).center()};
    for (const int grid : grids) unit.cost += cost(grid);
    return unit;
  }

  /// Bisects the units in space, as large grids are, so that they land near their donors.
  void hand_out(std::vector<Unit> units, int first_rank, int ranks) {
    if (units.empty()) return;
    if (ranks == 1) {
      for (const Unit& unit : units) {
        for (const int grid : unit.grids) add({grid, overset_.grids[grid].nodes, first_rank});
      }
      return;
    }
    Bounds bounds{units[0].center, units[0].center};
    for (const Unit& unit : units) bounds.include(unit.center);
    const int axis = axis_to_cut((1e6 / (bounds.radius() + 1e-300)) * (bounds.max - bounds.min));
    std::stable_sort(units.begin(), units.end(),
                     [&](const Unit& a, const Unit& b) { return a.center[axis] < b.center[axis]; });
    std::vector<double> costs;
    costs.reserve(units.size());
    for (const Unit& unit : units) costs.push_back(unit.cost);
    const int low_ranks = ranks / 2;
    const auto middle = units.begin() + balance_point(costs, 1.0 * low_ranks / ranks);
    hand_out({units.begin(), middle}, first_rank, low_ranks);
    hand_out({middle, units.end()}, first_rank + low_ranks, ranks - low_ranks);
  }

  /// Lays the grids end to end along the ranks, filling each rank to the same level.
  void spread(const std::vector<int>& grids) {
    double total = 0;
    for (const int grid : grids) total += cost(grid);
    std::vector<double> room = room_for(total);
    const int last = static_cast<int>(room.size()) - 1;
    int rank = 0;
    for (const int grid : grids) {
      std::vector<Share> shares;
      for (double left = cost(grid); left > 0;) {
        // A sliver is not worth a patch.
        const double taken = rank == last || left < 1.01 * room[rank] ? left : room[rank];
        if (taken == left || taken > 0.01 * total / (last + 1)) {
          shares.push_back({rank, taken});
          left -= taken;
          room[rank] -= taken;
        }
        if (left > 0) ++rank;
      }
      bisect(grid, overset_.grids[grid].nodes, shares);
    }
  }

  Partition result() && { return std::move(result_); }

 private:
  std::vector<double> room_for(double total) const {
    std::vector<double> sorted = load_;
    std::sort(sorted.begin(), sorted.end());
    double level = 0;
    for (std::size_t filled = 1; filled <= sorted.size(); ++filled) {
      total += sorted[filled - 1];
      level = total / static_cast<double>(filled);
      if (filled < sorted.size() && level <= sorted[filled]) break;
    }
    std::vector<double> room;
    room.reserve(load_.size());
    for (const double load : load_) room.push_back(std::max(level - load, 0.0));
    return room;
  }

  std::vector<double> layer_costs(int grid, const IndexBox& box, int axis) const {
    std::vector<double> layers(box.extent(axis) + 1);
    const auto count = [&](const IndexSet& set, double weight) {
      const IndexSet part = set.clipped(box);
      for (const Span& span : part.spans()) {
        const int first = span.first()[axis] - box.lo[axis];
        const double each = axis == 0 ? weight : weight * span.length();
        layers[first] += each;
        layers[first + (axis == 0 ? span.length() : 1)] -= each;
      }
    };
    count(overset_.masks[grid].discretisation, costs_[grid].discretisation);
    count(overset_.masks[grid].fringe, costs_[grid].fringe);
    count(IndexSet(box) - IndexSet(stated_nodes(overset_.grids[grid])), costs_[grid].layer);
    std::partial_sum(layers.begin(), layers.end(), layers.begin());
    layers.pop_back();
    return layers;
  }

  void bisect(int grid, const IndexBox& box, const std::vector<Share>& shares) {
    // A line of a matched layer stays whole, with the nodes of the box that it reads.
    // So does the closure of a self-adjoint wall.
    const ComponentGrid& whole = overset_.grids[grid];
    const IndexBox cuttable = intersection(intersection(box, whole.beyond_closures()),
                                           unmatched_nodes(whole, overset_.order / 2));
    Index3 extents{};
    for (int k = 0; k < 3; ++k)
      extents[k] = cuttable.extent(k) > 1 && k != costs_[grid].whole_axis ? box.extent(k) : 0;
    if (shares.size() == 1 || extents == Index3{}) return add({grid, box, shares.front().rank});
    const auto middle = shares.begin() + static_cast<int>(shares.size() / 2);
    const auto add_cost = [](double sum, const Share& share) { return sum + share.cost; };
    const double fraction = std::accumulate(shares.begin(), middle, 0.0, add_cost) /
                            std::accumulate(shares.begin(), shares.end(), 0.0, add_cost);
    const int axis = axis_to_cut(extents);
    const int cut = balance_point(layer_costs(grid, box, axis), fraction);
    IndexBox low = box;
    IndexBox high = box;
    low.hi[axis] = high.lo[axis] =
        std::clamp(box.lo[axis] + cut, cuttable.lo[axis] + 1, cuttable.hi[axis] - 1);
    std::vector<Bisection>& tree = result_.trees[grid];
    const std::size_t here = tree.size();
    tree.push_back({-1, axis, high.lo[axis]});
    bisect(grid, low, {shares.begin(), middle});
    tree[here].high = static_cast<int>(tree.size());
    bisect(grid, high, {middle, shares.end()});
  }

  void add(const Patch& patch) {
    const auto number = static_cast<int>(result_.patches.size());
    result_.of_grid[patch.grid].push_back(number);
    result_.trees[patch.grid].push_back({number});
    result_.patches.push_back(patch);
    load_[patch.rank] += patch_cost(overset_, costs_, patch);
  }

  const OversetGrid& overset_;
  const std::vector<PointCost>& costs_;
  std::vector<double> load_;
  Partition result_;
};

}  // namespace

int Partition::owner(int grid, const Index3& node) const {
  const Bisection* part = trees[grid].data();
  while (part->patch < 0) part = node[part->axis] < part->cut ? part + 1 : &trees[grid][part->high];
  return part->patch;
}

double patch_cost(const OversetGrid& overset, const std::vector<PointCost>& costs,
                  const Patch& patch) {
  const GridMask& mask = overset.masks[patch.grid];
  const auto count = [&](const IndexSet& set) {
    return static_cast<double>(set.clipped(patch.nodes).size());
  };
  const IndexBox stated = intersection(patch.nodes, stated_nodes(overset.grids[patch.grid]));
  return costs[patch.grid].discretisation * count(mask.discretisation) +
         costs[patch.grid].fringe * count(mask.fringe) + costs[patch.grid].cut * count(mask.cut) +
         costs[patch.grid].layer * static_cast<double>(patch.nodes.size() - stated.size());
}

Partition partition_grids(const OversetGrid& overset, const std::vector<PointCost>& costs,
                          const std::vector<std::vector<int>>& kept_together, int ranks) {
  Partitioner partitioner(overset, costs, ranks);
  const int count = static_cast<int>(overset.grids.size());
  double total = 0;
  for (int grid = 0; grid < count; ++grid) total += partitioner.cost(grid);

  std::vector<Unit> units;
  std::vector<bool> placed(count);
  for (const std::vector<int>& group : kept_together) {
    units.push_back(partitioner.unit_of(group));
    for (const int grid : group) placed[grid] = true;
  }
  std::vector<int> curved;
  std::vector<int> boxes;
  for (int grid = 0; grid < count; ++grid) {
    if (placed[grid]) continue;
    if (partitioner.cost(grid) <= 0.05 * total / ranks) {
      units.push_back(partitioner.unit_of({grid}));
    } else {
      (overset.grids[grid].is_box() ? boxes : curved).push_back(grid);
    }
  }
  // Ranks wait for one another between the phases of a step, so each kind of work is shared out
  // over all of them in turn.
  partitioner.hand_out(units, 0, ranks);
  partitioner.spread(curved);
  partitioner.spread(boxes);
  return std::move(partitioner).result();
}

}  // namespace overwave
