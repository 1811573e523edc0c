#include "time/implicit_rows.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "discrete/dissipation.hpp"
#include "discrete/media/losses.hpp"
#include "discrete/node_roles.hpp"
#include "geometry/absorbing_layer.hpp"

namespace overwave {
namespace {

/// The one cell of a donor block that holds its point.
Donor donor_cell(Donor donor, const OversetGrid& overset) {
  for (int axis = 0; axis < overset.dimension; ++axis) {
    const int line = std::clamp(static_cast<int>(donor.index[axis]), 0, overset.donor_width() - 2);
    donor.corner[axis] += line;
    donor.index[axis] -= line;
  }
  return donor;
}

/// Makes the rows of one patch.
class RowMaker {
 public:
  RowMaker(const Subdomain& local, const StoredPatch& patch, const IndexSet& damped)
      : discrete_(local.discrete),
        grid_(patch.grid),
        damped_(damped),
        rows_(local.grid(patch)),
        dissipation_(local.discrete, patch.grid),
        plain_(local.grid(patch).is_box() && !local.grid(patch).relative_speed),
        bulk_(bulk_nodes(local.grid(patch),
                         accuracy_of(discrete_.overset.order_on(grid_)).inner / 2)) {}

  /// The diagonal comes first.
  void make(const Index3& node, Stencil& row) {
    const bool damped = damped_in_matrix(discrete_, grid_) && damped_.contains(node);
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
    add_losses(discrete_, grid_, node, row);
  }

  double volume(const Index3& node) {
    return rows_.coefficients(node).mass() * quadrature_weight(discrete_.grids[grid_], node);
  }

 private:
  Stencil stencil(const Index3& node, bool damped) {
    const int order = discrete_.overset.order_on(grid_);
    const double square = discrete_.squared_step();
    Stencil row = rows_.polynomial(node, discrete_.weights(grid_).left, order, square);
    if (damped) add(row, dissipation_.row(rows_, node));
    return row;
  }

  const Discretisation& discrete_;
  int grid_;
  const IndexSet& damped_;
  OperatorRows rows_;
  Dissipation dissipation_;
  bool plain_;
  IndexBox bulk_;
  std::array<Stencil, 3> shapes_;  ///< a plain row without and with damping, and the last other one
};

class Assembler {
 public:
  explicit Assembler(const Subdomain& local) : local_(local), damped_(damped_points(local)) {}

  void add_factored(const ImplicitBlock& block) {
    std::vector<int> slots;
    for_each_patch(block, [&](const StoredPatch& patch, std::size_t n) {
      for_each_node(local_.advanced.sets[n],
                    [&](const Index3& node) { slots.push_back(patch.slot(node)); });
    });
    if (slots.empty()) return;
    const int offset = static_cast<int>(rows_.factored_slots.size());
    rows_.factored_slots.insert(rows_.factored_slots.end(), slots.begin(), slots.end());
    std::unordered_map<int, int> columns;  // by slot
    for (const int slot : slots) columns.emplace(slot, static_cast<int>(columns.size()));
    Eliminator eliminator(local_.discrete, false, [&](int grid, const Index3& node) {
      return columns.at(local_.layout.find(local_.discrete.partition.of_grid[grid][0])->slot(node));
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

    // Equal matrices share their factors. Only those whose weights have the same sum are compared.
    const double total = std::accumulate(matrix.weights.begin(), matrix.weights.end(), 0.0);
    const auto [first, last] = families_.equal_range(total);
    auto same = std::find_if(first, last, [&](const auto& family) {
      const SparseRows& other = rows_.factored[family.second].matrix;
      return other.weights == matrix.weights && other.columns == matrix.columns &&
             other.starts == matrix.starts;
    });
    if (same == last) {
      same = families_.emplace(total, rows_.factored.size());
      rows_.factored.push_back({std::move(matrix), {}});
    }
    rows_.factored[same->second].offsets.push_back(offset);
  }

  void add_krylov(const ImplicitBlock& block) {
    std::vector<bool> unknown(local_.layout.size());
    for_each_patch(block, [&](const StoredPatch& patch, std::size_t n) {
      for_each_node(local_.advanced.sets[n],
                    [&](const Index3& node) { unknown[patch.slot(node)] = true; });
    });
    for_each_row(block, [&](const StoredPatch& patch, const Stencil& row, double volume) {
      const DiscreteGrid& grid = local_.grid(patch);
      for (const Weight& weight : row) {
        const int slot = patch.slot(weight.node);
        rows_.krylov.add(slot, volume * weight.value);
        if (!unknown[slot] &&
            role_of(grid, local_.mask(patch), grid.wrapped(weight.node)) != Role::advanced) {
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
    const std::vector<StoredPatch>& patches = local_.layout.patches();
    std::vector<std::size_t> held;
    for (const int grid : block.grids) {
      for (const int number : local_.discrete.partition.of_grid[grid]) {
        if (const StoredPatch* patch = local_.layout.find(number))
          held.push_back(patch - patches.data());
      }
    }
    std::sort(held.begin(), held.end());
    for (const std::size_t n : held) visit(patches[n], n);
  }

  template <class Visit>
  void for_each_row(const ImplicitBlock& block, const Visit& visit) {
    Stencil row;
    for_each_patch(block, [&](const StoredPatch& patch, std::size_t n) {
      RowMaker maker(local_, patch, damped_.sets[n]);
      for_each_node(local_.advanced.sets[n], [&](const Index3& node) {
        maker.make(node, row);
        visit(patch, row, maker.volume(node));
        if (static_cast<std::int64_t>(rows_.edge.columns.size()) > rows_.edge.starts.back()) {
          rows_.edge.end_row(patch.slot(node));
        }
      });
    });
  }

  const Subdomain& local_;
  Region damped_;
  ImplicitRows rows_;
  std::unordered_multimap<double, std::size_t> families_;  ///< places in `rows_.factored`
};

}  // namespace

void Eliminator::add(Sum& sum, int number, const Index3& unwrapped, double weight) {
  const OversetGrid& overset = discrete_.overset;
  const DiscreteGrid& grid = discrete_.grids[number];
  const GridMask& mask = overset.masks[number];
  const Index3 node = grid.wrapped(unwrapped);
  const Role role = role_of(grid, mask, node);
  if (role == Role::given) {
    sum.has_known_part |= grid.boundary(*giving_face(grid, node))->data != nullptr;
  } else if (role == Role::advanced) {
    sum.unknowns.emplace_back(column_(number, node), weight);
  } else if (role == Role::ghost) {
    const int order = rough_ ? 2 : overset.order_on(number);
    auto& walls =
        walls_.try_emplace(number, grid, mask, order, discrete_.problem.medium.speed).first->second;
    for (const Term& term : walls.ghost(node)) {
      sum.has_known_part |= term.source.face != Source::field;
      if (term.source.face == Source::field) {
        add(sum, number, term.source.node, weight * term.weight);
      }
    }
  } else if (const Donor& donor = *mask.donor(node); discrete_.plan.implicit[donor.grid]) {
    for_each_donor_node(discrete_.grids[donor.grid], rough_ ? donor_cell(donor, overset) : donor,
                        rough_ ? 2 : overset.donor_width(), [&](const Index3& from, double share) {
                          add(sum, donor.grid, from, weight * share);
                        });
  } else {
    sum.has_known_part = true;
  }
}

ImplicitRows assemble_implicit_rows(const Subdomain& local) {
  Assembler assembler(local);
  for (const ImplicitBlock& block : local.discrete.plan.blocks) {
    if (block.direct) assembler.add_factored(block);
  }
  assembler.add_krylov({krylov_grids(local.discrete.plan), 0, false});
  return std::move(assembler).result();
}

}  // namespace overwave
