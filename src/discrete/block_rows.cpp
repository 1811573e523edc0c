#include "discrete/block_rows.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <unordered_map>
#include <utility>

#include "discrete/damped_blocks.hpp"
#include "discrete/node_roles.hpp"

namespace overwave {
namespace {

/// A request for a rank's part of a mean is a grid and a block.
constexpr std::size_t request_length = 4;

/// A place in the array, counted from the first that a rank fills.
struct Part {
  int rank, place;
};

struct KnownBlock {
  double mass = 0;  ///< the inverse of its entry in R M^-1 R^T
  Vec3 cfl;         ///< the blocks that its fastest wave crosses in a step, by axis
  std::vector<Part> parts;
};

struct Lattice : BlockLattice {
  std::vector<Index3> own;  ///< the blocks that have a node on this rank
  std::unordered_map<Index3, KnownBlock, NodeHash> known;
};

class BlockPlanner {
 public:
  BlockPlanner(const Subdomain& local, const Communicator& world)
      : local_(local), discrete_(local.discrete), rank_(world.rank()), asked_(world.size()) {}

  /// Finds this rank's blocks in a grid, and asks for the means that their losses need.
  void survey(int grid, const BlockLattice& blocks) {
    Lattice& lattice = lattices_[grid] = {blocks, {}, {}};
    OperatorRows rows(discrete_.grids[grid]);
    for_each_node(lattice.blocks, [&](const Index3& block) {
      const std::vector<int> ranks = owners(grid, lattice.nodes(block));
      if (std::binary_search(ranks.begin(), ranks.end(), rank_)) lattice.own.push_back(block);
    });
    IndexSet needed;
    for (int axis = 0; axis < discrete_.overset.dimension; ++axis)
      needed = needed | IndexSet(lattice.own).swept(axis, -lattice.difference, lattice.difference);
    for_each_node(needed & lattice.blocks, [&](const Index3& block) {
      KnownBlock& known = lattice.known[block] = measure(grid, lattice.nodes(block), rows);
      for (const int rank : owners(grid, lattice.nodes(block))) {
        if (rank == rank_) {
          known.parts.push_back({rank, rows_.means.rows()});
          add_mean(grid, lattice.nodes(block));
          continue;
        }
        std::vector<double>& asked = asked_[rank];
        known.parts.push_back({rank, static_cast<int>(asked.size() / request_length)});
        asked.insert(asked.end(), {1.0 * grid, 1.0 * block[0], 1.0 * block[1], 1.0 * block[2]});
      }
    });
  }

  const std::vector<std::vector<double>>& requests() const { return asked_; }

  BlockRows answer(const std::vector<std::vector<double>>& requests) && {
    rows_.first_sent = rows_.means.rows();
    for (int rank = 0; rank < static_cast<int>(requests.size()); ++rank) {
      const int first = rows_.means.rows();
      for (std::size_t n = 0; n < requests[rank].size(); n += request_length) {
        const auto whole = [&](int m) { return static_cast<int>(requests[rank][n + m]); };
        add_mean(whole(0), lattices_.at(whole(0)).nodes({whole(1), whole(2), whole(3)}));
      }
      if (const int count = rows_.means.rows() - first; count > 0)
        rows_.sends.push_back({rank, first - rows_.first_sent, count});
    }
    rows_.size = rows_.means.rows();
    for (int rank = 0; rank < static_cast<int>(asked_.size()); ++rank) {
      const auto count = static_cast<int>(asked_[rank].size() / request_length);
      if (count > 0) rows_.receives.push_back({rank, rows_.size - rows_.means.rows(), count});
      first_from_.push_back(rank == rank_ ? 0 : rows_.size);
      rows_.size += count;
    }
    add_spreads();
    for (const auto& [grid, lattice] : lattices_) {
      for (const Index3& block : lattice.own) add_loss(lattice, block);
    }
    return std::move(rows_);
  }

 private:
  /// The ranks that own some of these nodes, rising.
  std::vector<int> owners(int grid, const IndexBox& nodes) const {
    std::vector<int> ranks;
    for (const int number : discrete_.partition.of_grid[grid]) {
      const Patch& patch = discrete_.partition.patches[number];
      if (!intersection(patch.nodes, nodes).empty()) ranks.push_back(patch.rank);
    }
    std::sort(ranks.begin(), ranks.end());
    ranks.erase(std::unique(ranks.begin(), ranks.end()), ranks.end());
    return ranks;
  }

  /// Calls visit(slot, node) for those of some nodes that this rank owns.
  template <class Visit>
  void for_each_own(int grid, const IndexBox& nodes, const Visit& visit) const {
    for (const int number : discrete_.partition.of_grid[grid]) {
      const StoredPatch* patch = local_.layout.find(number);
      if (patch == nullptr) continue;
      for_each_node(intersection(patch->nodes, nodes),
                    [&](const Index3& node) { visit(patch->slot(node), node); });
    }
  }

  double node_mass(int grid, const Index3& node, OperatorRows& rows) const {
    return rows.coefficients(node).mass() * quadrature_weight(discrete_.grids[grid], node);
  }

  KnownBlock measure(int grid, const IndexBox& nodes, OperatorRows& rows) const {
    KnownBlock block;
    double lightness = 0;
    for_each_node(nodes, [&](const Index3& node) {
      lightness += 1 / node_mass(grid, node, rows);
      const Vec3 second = rows.coefficients(node).second;
      for (int k = 0; k < 3; ++k) block.cfl[k] = std::max(block.cfl[k], second[k]);
    });
    block.mass = std::pow(static_cast<double>(nodes.size()), 2) / lightness;
    for (int k = 0; k < 3; ++k)
      block.cfl[k] = std::sqrt(discrete_.squared_step() * block.cfl[k]) / nodes.extent(k);
    return block;
  }

  void add_mean(int grid, const IndexBox& nodes) {
    const double weight = 1 / static_cast<double>(nodes.size());
    for_each_own(grid, nodes, [&](int slot, const Index3&) { rows_.means.add(slot, weight); });
    rows_.means.end_row();
  }

  /// The w of the difference that starts at a block, or zero if it leaves the lattice. It is scaled
  /// by the lightest block, so that no wave loses more than the lattice's `most`.
  double difference_weight(const Lattice& lattice, const Index3& first, int axis) const {
    double mass = HUGE_VAL;
    double cfl = 0;
    for (int m = 0; m <= lattice.difference; ++m) {
      const auto block = lattice.known.find(shifted(first, axis, m));
      if (block == lattice.known.end()) return 0;
      mass = std::min(mass, block->second.mass);
      cfl = std::max(cfl, block->second.cfl[axis]);
    }
    // A row of B B^T sums to 4^difference, or to less near the end of a line of blocks.
    double row_sum = 0;
    for (int by = -lattice.difference; by <= lattice.difference; ++by) {
      const int last = by < 0 ? by : by + lattice.difference;
      if (lattice.blocks.contains(shifted(first, axis, last)))
        row_sum += std::abs(even_difference_weight(lattice.difference, by));
    }
    const int dimension = discrete_.overset.dimension;
    return mass *
           std::min(lattice.strength * cfl / std::sqrt(dimension), lattice.most / dimension) /
           row_sum;
  }

  void add_loss(const Lattice& lattice, const Index3& block) {
    const int order = lattice.difference;
    const auto binomial = [&](int m) { return lagrange_weight(order + 1, m, 0, order); };
    Stencil stencil;
    for (int axis = 0; axis < discrete_.overset.dimension; ++axis) {
      for (int own = 0; own <= order; ++own) {
        const double weight = difference_weight(lattice, shifted(block, axis, -own), axis);
        for (int m = 0; m <= order && weight > 0; ++m)
          add(stencil, {{shifted(block, axis, m - own), binomial(m)}}, weight * binomial(own));
      }
    }
    for (const Weight& weight : stencil) {
      for (const Part& part : lattice.known.at(weight.node).parts)
        rows_.losses.add(first_from_[part.rank] + part.place, weight.value);
    }
    rows_.losses.end_row(rows_.size++);
  }

  /// The losses will take the next places in the array, in the order of the loops here.
  void add_spreads() {
    SlotSet damped(local_.layout.size());
    for (const int slot : rows_.means.columns) damped.add(slot);
    rows_.points = local_.marked(damped);
    std::vector<int>& targets = rows_.spreads.targets = local_.slots(rows_.points);
    std::sort(targets.begin(), targets.end());
    const auto list = [&](const auto& visit) {
      int place = rows_.size;
      for (const auto& [grid, lattice] : lattices_) {
        OperatorRows rows(discrete_.grids[grid]);
        const auto count = static_cast<double>(lattice.nodes({}).size());
        for (const Index3& block : lattice.own) {
          for_each_own(grid, lattice.nodes(block), [&, grid = grid](int slot, const Index3& node) {
            const auto row = std::lower_bound(targets.begin(), targets.end(), slot);
            visit(static_cast<int>(row - targets.begin()), place,
                  1 / (count * node_mass(grid, node, rows)));
          });
          ++place;
        }
      }
    };
    static_cast<SparseRows&>(rows_.spreads) =
        rows_of_entries(static_cast<int>(targets.size()), list);
  }

  const Subdomain& local_;
  const Discretisation& discrete_;
  int rank_;
  std::map<int, Lattice> lattices_;         ///< of the grids that this rank has a patch of
  std::vector<std::vector<double>> asked_;  ///< requests, by rank
  std::vector<int> first_from_;             ///< the place of each rank's first part
  BlockRows rows_;
};

}  // namespace

std::vector<BlockRows> plan_block_rows(const Subdomain& local, const Communicator& world) {
  std::map<int, std::vector<BlockLattice>> by_grid;
  std::size_t longest = 0;
  world.together([&] {
    for (const StoredPatch& patch : local.layout.patches()) {
      if (by_grid.count(patch.grid) > 0) continue;
      by_grid[patch.grid] = damped_blocks(local.discrete, patch.grid);
      longest = std::max(longest, by_grid[patch.grid].size());
    }
  });
  std::vector<BlockRows> passes(static_cast<std::size_t>(world.max(static_cast<double>(longest))));
  for (std::size_t pass = 0; pass < passes.size(); ++pass) {
    BlockPlanner planner(local, world);
    world.together([&] {
      for (const auto& [grid, lattices] : by_grid) {
        if (pass < lattices.size()) planner.survey(grid, lattices[pass]);
      }
    });
    const auto requests = world.all_to_all(planner.requests());
    world.together([&] { passes[pass] = std::move(planner).answer(requests); });
  }
  return passes;
}

Region block_points(const Subdomain& local, const std::vector<BlockRows>& passes) {
  Region points = local.nothing();
  for (const BlockRows& pass : passes) points = points | pass.points;
  return points;
}

}  // namespace overwave
