#include "discrete/coefficient_columns.hpp"

#include "overset/reach.hpp"

namespace overwave {

CoefficientColumns::CoefficientColumns(const DiscreteGrid& grid, const StoredPatch& patch,
                                       int first)
    : box_(patch.stored),
      repeats_{grid.repeats(0), false, grid.repeats(2)},
      first_(repeats_[0] ? first : first + patch.start % line) {
  if (repeats_[0]) box_.hi[0] = box_.lo[0] + widest_register;
  if (repeats_[2]) box_.hi[2] = box_.lo[2] + 1;
}

IndexSet CoefficientColumns::entries(const DiscreteGrid& grid, const StoredPatch& patch) const {
  // Copies share the table but not their masks, so it covers unused nodes too.
  const int layers = std::max(1, grid.self_adjoint_order / 2);
  if (!repeats_[0] && !repeats_[2]) return laplacian_reach(grid, IndexSet(patch.nodes), layers);
  IndexBox entries = patch.nodes.grown(grid.dimension, layers);
  for (int axis = 0; axis < 3; ++axis) {
    if (!repeats_[axis]) continue;
    entries.lo[axis] = box_.lo[axis];
    entries.hi[axis] = box_.hi[axis];
  }
  return IndexSet(entries);
}

Index3 CoefficientColumns::node(const DiscreteGrid& grid, Index3 entry) const {
  // The same node on every rank, so that rounding does not depend on their number.
  for (int axis = 0; axis < 3; ++axis) {
    if (repeats_[axis]) entry[axis] = grid.nodes.lo[axis];
  }
  return entry;
}

int CoefficientColumns::first_column(Index3 node) const {
  if (repeats_[0]) node[0] = box_.lo[0];
  if (repeats_[2]) node[2] = box_.lo[2];
  return column(node);
}

}  // namespace overwave
