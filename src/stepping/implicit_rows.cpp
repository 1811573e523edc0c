#include "stepping/implicit_rows.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>
#include <utility>

#include "operators/node_roles.hpp"
#include "operators/wall_closure.hpp"
#include "stepping/damping.hpp"

namespace overwave {
namespace {

/// Makes the scaled rows of one patch.
class RowMaker {
 public:
  RowMaker(const Share& share, const StoredPatch& patch, const IndexSet& damped)
      : problem_(share.problem),
        grid_(patch.grid),
        damped_(damped),
        differences_(share.grid(patch)),
        uniform_(share.grid(patch).mapping->uniform()) {}

  /// Returns the row's scale.
  double make(const Index3& node, Stencil& row) {
    const bool damped = damped_in_matrix(problem_, grid_) && damped_.contains(node);
    Stencil& shape = shapes_[damped ? 1 : 0];
    if (shape.empty() || !uniform_) shape = unscaled(node, damped);
    const Weight center = shape.front();
    row.clear();
    for (const Weight& weight : shape) {
      const Index3 at{weight.node[0] + node[0] - center.node[0],
                      weight.node[1] + node[1] - center.node[1],
                      weight.node[2] + node[2] - center.node[2]};
      if (weight.value != 0) row.push_back({at, weight.value / center.value});
    }
    return 1 / center.value;
  }

 private:
  Stencil unscaled(const Index3& node, bool damped) {
    const SchemeSpec& scheme = problem_.spec.scheme;
    const double step = problem_.spec.wave_speed * problem_.plan.dt;
    Stencil row{{node, 1}};
    add(row, differences_.laplacian(node, scheme.order), -scheme.alpha2 * step * step);
    if (scheme.order == 4) {
      add(row, differences_.of_laplacian(differences_.laplacian(node, 2)),
          scheme.alpha4 * step * step * step * step);
    }
    if (damped) {
      const Vec3 weights = damping_weights(problem_, grid_, differences_.coefficients(node));
      add(row, differences_.upwind(node, weights, scheme.order));
    }
    return row;
  }

  const Problem& problem_;
  int grid_;
  const IndexSet& damped_;
  Differences differences_;
  bool uniform_;
  std::array<Stencil, 2> shapes_;  ///< the last row made, without and with damping
};

/// Writes any node of a factored block's grids as a sum of the block's unknowns.
class Eliminator {
 public:
  struct Sum {
    std::vector<std::pair<int, double>> unknowns;
    bool has_known_part = false;  ///< wall data, or values of explicit grids
  };

  /// `slots` are the block's unknowns, rising.
  Eliminator(const Share& share, const std::vector<int>& slots) : share_(share), slots_(slots) {}

  void add(Sum& sum, int number, const Index3& unwrapped, double weight) {
    const Problem& problem = share_.problem;
    const ComponentGrid& grid = problem.overset.grids[number];
    const GridMask& mask = problem.overset.masks[number];
    const Index3 node = grid.wrapped(unwrapped);
    const Role role = role_of(grid, mask, node);
    if (role == Role::given) {
      sum.has_known_part |= wall_of(grid, *giving_face(grid, node))->data != nullptr;
    } else if (role == Role::advanced) {
      const int slot = share_.layout.find(problem.partition.of_grid[number][0])->slot(node);
      const auto unknown = std::lower_bound(slots_.begin(), slots_.end(), slot) - slots_.begin();
      sum.unknowns.emplace_back(static_cast<int>(unknown), weight);
    } else if (role == Role::ghost) {
      auto& walls =
          walls_.try_emplace(number, grid, mask, problem.overset.order, problem.spec.wave_speed)
              .first->second;
      for (const Term& term : walls.ghost(node)) {
        sum.has_known_part |= term.source.face != Source::field;
        if (term.source.face == Source::field) {
          add(sum, number, term.source.node, weight * term.weight);
        }
      }
    } else if (const Donor& donor = *mask.donor(node); problem.plan.implicit[donor.grid]) {
      for_each_donor_node(
          problem.overset.grids[donor.grid], donor, problem.overset.order + 1,
          [&](const Index3& from, double share) { add(sum, donor.grid, from, weight * share); });
    } else {
      sum.has_known_part = true;
    }
  }

 private:
  const Share& share_;
  const std::vector<int>& slots_;
  std::map<int, WallClosure> walls_;
};

class Assembler {
 public:
  explicit Assembler(const Share& share) : share_(share), damped_(damped_points(share)) {}

  void add_factored(const ImplicitBlock& block) {
    std::vector<int> slots;
    for_each_patch(block, [&](const StoredPatch& patch, std::size_t n) {
      for_each_node(share_.advanced.sets[n],
                    [&](const Index3& node) { slots.push_back(patch.slot(node)); });
    });
    if (slots.empty()) return;
    const int offset = static_cast<int>(rows_.slots.size());
    Eliminator eliminator(share_, slots);
    Eliminator::Sum sum;
    SparseRows matrix;
    for_each_row(block, [&](const StoredPatch& patch, const Stencil& row) {
      for (const Weight& weight : row) {
        sum.unknowns.clear();
        sum.has_known_part = false;
        eliminator.add(sum, patch.grid, weight.node, weight.value);
        for (const auto& [unknown, value] : sum.unknowns) matrix.add(unknown, value);
        if (sum.has_known_part) rows_.edge.add(patch.slot(weight.node), weight.value);
      }
      matrix.end_row();
    });

    auto same = std::find_if(rows_.factored.begin(), rows_.factored.end(), [&](const auto& other) {
      return other.matrix.weights == matrix.weights && other.matrix.columns == matrix.columns &&
             other.matrix.starts == matrix.starts;
    });
    if (same == rows_.factored.end()) same = rows_.factored.insert(same, {std::move(matrix), {}});
    same->offsets.push_back(offset);
  }

  void add_krylov(const ImplicitBlock& block) {
    std::vector<bool> unknown(share_.layout.size());
    for_each_patch(block, [&](const StoredPatch& patch, std::size_t n) {
      for_each_node(share_.advanced.sets[n],
                    [&](const Index3& node) { unknown[patch.slot(node)] = true; });
    });
    for_each_row(block, [&](const StoredPatch& patch, const Stencil& row) {
      const ComponentGrid& grid = share_.grid(patch);
      for (const Weight& weight : row) {
        const int slot = patch.slot(weight.node);
        rows_.krylov.add(slot, weight.value);
        if (!unknown[slot] &&
            role_of(grid, share_.mask(patch), grid.wrapped(weight.node)) != Role::advanced) {
          rows_.edge.add(slot, weight.value);
        }
      }
      rows_.krylov.end_row();
    });
  }

  ImplicitRows result() && { return std::move(rows_); }

 private:
  template <class Visit>
  void for_each_patch(const ImplicitBlock& block, const Visit& visit) const {
    const std::vector<StoredPatch>& patches = share_.layout.patches();
    for (std::size_t n = 0; n < patches.size(); ++n) {
      if (std::binary_search(block.grids.begin(), block.grids.end(), patches[n].grid)) {
        visit(patches[n], n);
      }
    }
  }

  template <class Visit>
  void for_each_row(const ImplicitBlock& block, const Visit& visit) {
    Stencil row;
    for_each_patch(block, [&](const StoredPatch& patch, std::size_t n) {
      RowMaker maker(share_, patch, damped_.sets[n]);
      for_each_node(share_.advanced.sets[n], [&](const Index3& node) {
        rows_.slots.push_back(patch.slot(node));
        rows_.scales.push_back(maker.make(node, row));
        visit(patch, row);
        rows_.edge.end_row();
      });
    });
  }

  const Share& share_;
  Region damped_;
  ImplicitRows rows_;
};

}  // namespace

ImplicitRows assemble_implicit_rows(const Share& share) {
  Assembler assembler(share);
  ImplicitBlock krylov;
  for (const ImplicitBlock& block : share.problem.plan.blocks) {
    if (block.direct) {
      assembler.add_factored(block);
    } else {
      krylov.grids.insert(krylov.grids.end(), block.grids.begin(), block.grids.end());
    }
  }
  std::sort(krylov.grids.begin(), krylov.grids.end());
  assembler.add_krylov(krylov);
  return std::move(assembler).result();
}

}  // namespace overwave
