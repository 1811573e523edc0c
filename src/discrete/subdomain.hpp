// Sets of points on this rank, before they go to the device.
#pragma once

#include <functional>
#include <vector>

#include "core/sparse_rows.hpp"
#include "discrete/discretisation.hpp"
#include "discrete/slot_set.hpp"

namespace overwave {

/// A set of stored nodes for each patch of the layout.
struct Region {
  std::vector<IndexSet> sets;

  std::int64_t size() const {
    std::int64_t nodes = 0;
    for (const IndexSet& set : sets) nodes += set.size();
    return nodes;
  }
};

Region operator|(const Region& a, const Region& b);
Region operator&(const Region& a, const Region& b);
Region operator-(const Region& a, const Region& b);

/// This rank's part of a problem.
class Subdomain {
 public:
  Subdomain(const Discretisation& whole, int rank);

  const DiscreteGrid& grid(const StoredPatch& patch) const { return discrete.grids[patch.grid]; }
  const GridMask& mask(const StoredPatch& patch) const {
    return discrete.overset.masks[patch.grid];
  }

  Region region(const std::function<IndexSet(const StoredPatch&)>& set_of) const;

  Region nothing() const { return {std::vector<IndexSet>(layout.patches().size())}; }

  /// The nodes that are in no absorbing layer.
  Region stated() const;

  /// The part of a region on the grids whose numbers `keep` accepts.
  Region select(const Region& region, const std::function<bool(int)>& keep) const;

  /// Its part on self-adjoint grids.
  Region self_adjoint(const Region& region) const {
    return select(region, [&](int number) { return discrete.grids[number].self_adjoint(); });
  }
  /// Its part on grids that have edges.
  Region with_edges(const Region& region) const {
    return select(region, [&](int number) { return discrete.grids[number].has_edges(); });
  }

  /// Applies one of the functions of overset/reach.hpp.
  Region reach(const Region& region,
               IndexSet (*stencil)(const ComponentGrid&, const IndexSet&, int), int size) const;

  /// The same for a stencil whose size goes with the order, which is that of boxes.
  Region reach(const Region& region,
               IndexSet (*stencil)(const ComponentGrid&, const IndexSet&, int),
               int (*size_at)(int order), int order) const;

  /// The slots of a region's nodes.
  std::vector<int> slots(const Region& region) const;

  /// The nodes whose slots are marked.
  Region marked(const SlotSet& slots) const;

  /// The nodes whose slots are columns of these rows.
  Region columns_of(const SparseRows& rows) const;

  bool single() const { return discrete.problem.scheme.precision == Precision::single_words; }

  const Discretisation& discrete;
  const Layout layout;
  const Region advanced;  ///< by the time step
  const Region implicit;  ///< those of them that are solved for with a matrix
  const Region shown;     ///< discretisation and interpolation points
  const Region cut;       ///< the points that the operator round a body steps
};

}  // namespace overwave
