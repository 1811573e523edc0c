#include "stepping/implicit_rows.hpp"

#include <algorithm>
#include <utility>

#include "geometry/absorbing_layer.hpp"
#include "operators/node_roles.hpp"
#include "stepping/damping.hpp"
#include "stepping/eliminator.hpp"

namespace overwave {
namespace {

/// Makes the rows of one patch.
class RowMaker {
 public:
  RowMaker(const Share& share, const StoredPatch& patch, const IndexSet& damped)
      : problem_(share.problem),
        grid_(patch.grid),
        damped_(damped),
        differences_(share.grid(patch)),
        plain_(share.grid(patch).mapping->uniform() && !share.grid(patch).relative_speed),
        bulk_(bulk_nodes(share.grid(patch))) {}

  /// The diagonal comes first.
  void make(const Index3& node, Stencil& row) {
    const bool damped = damped_in_matrix(problem_, grid_) && damped_.contains(node);
    const bool plain = plain_ && bulk_.contains(node);
    Stencil& shape = shapes_[!plain ? 2 : damped ? 1 : 0];
    if (shape.empty() || !plain) shape = stencil(node, damped);
    const Weight center = shape.front();
    row.clear();
    for (const Weight& weight : shape) {
      const Index3 at{weight.node[0] + node[0] - center.node[0],
                      weight.node[1] + node[1] - center.node[1],
                      weight.node[2] + node[2] - center.node[2]};
      if (weight.value != 0) row.push_back({at, weight.value});
    }
  }

  double volume(const Index3& node) {
    return differences_.coefficients(node).mass() *
           trapezoid_weight(problem_.overset.grids[grid_], node);
  }

 private:
  Stencil stencil(const Index3& node, bool damped) {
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
  bool plain_;
  IndexBox bulk_;
  std::array<Stencil, 3> shapes_;  ///< a plain row without and with damping, and the last other one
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
    const int offset = static_cast<int>(rows_.factored_slots.size());
    rows_.factored_slots.insert(rows_.factored_slots.end(), slots.begin(), slots.end());
    Eliminator eliminator(share_.problem, false, [&](int grid, const Index3& node) {
      const int slot = share_.layout.find(share_.problem.partition.of_grid[grid][0])->slot(node);
      return static_cast<int>(std::lower_bound(slots.begin(), slots.end(), slot) - slots.begin());
    });
    Eliminator::Sum sum;
    SparseRows matrix;
    for_each_row(block, [&](const StoredPatch& patch, const Stencil& row, double /*volume*/) {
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
    for_each_row(block, [&](const StoredPatch& patch, const Stencil& row, double volume) {
      const ComponentGrid& grid = share_.grid(patch);
      for (const Weight& weight : row) {
        const int slot = patch.slot(weight.node);
        rows_.krylov.add(slot, volume * weight.value);
        if (!unknown[slot] &&
            role_of(grid, share_.mask(patch), grid.wrapped(weight.node)) != Role::advanced) {
          rows_.edge.add(slot, weight.value);
        }
      }
      rows_.krylov.end_row(patch.slot(row.front().node));
      rows_.krylov.volumes.push_back(volume);
      rows_.krylov.inverse_diagonal.push_back(1 / (volume * row.front().value));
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
        maker.make(node, row);
        visit(patch, row, maker.volume(node));
        if (static_cast<std::int64_t>(rows_.edge.columns.size()) > rows_.edge.starts.back()) {
          rows_.edge.end_row(patch.slot(node));
        }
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
  for (const ImplicitBlock& block : share.problem.plan.blocks) {
    if (block.direct) assembler.add_factored(block);
  }
  assembler.add_krylov({krylov_grids(share.problem.plan), 0, false});
  return std::move(assembler).result();
}

}  // namespace overwave
