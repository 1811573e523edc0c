// Sets of points on this rank, before they become runs on the device.
#pragma once

#include <functional>
#include <vector>

#include "operators/sparse_rows.hpp"
#include "parallel/layout.hpp"
#include "stepping/problem.hpp"

namespace overwave {

/// A set of stored nodes for each patch of the layout.
struct Region {
  std::vector<IndexSet> sets;
};

Region operator|(const Region& a, const Region& b);
Region operator&(const Region& a, const Region& b);
Region operator-(const Region& a, const Region& b);

/// This rank's part of a problem.
class Share {
 public:
  Share(const Problem& whole, int rank);

  const ComponentGrid& grid(const StoredPatch& patch) const {
    return problem.overset.grids[patch.grid];
  }
  const GridMask& mask(const StoredPatch& patch) const { return problem.overset.masks[patch.grid]; }

  Region region(const std::function<IndexSet(const StoredPatch&)>& set_of) const;

  Region nothing() const { return {std::vector<IndexSet>(layout.patches().size())}; }

  /// The nodes that are in no absorbing layer.
  Region stated() const;

  /// The part of a region on the grids whose numbers `keep` accepts.
  Region select(const Region& region, const std::function<bool(int)>& keep) const;

  /// Applies one of the functions of overset/reach.hpp.
  Region reach(const Region& region,
               IndexSet (*stencil)(const ComponentGrid&, const IndexSet&, int), int size) const;

  /// The nodes whose slots are marked.
  Region marked(const std::vector<bool>& slots) const;

  /// The nodes whose slots are columns of these rows.
  Region columns_of(const SparseRows& rows) const;

  bool single() const { return problem.spec.scheme.precision == Precision::single_words; }

  const Problem& problem;
  const Layout layout;
  const Region advanced;  ///< by the time step
  const Region implicit;  ///< those of them that are solved for
  const Region shown;     ///< discretisation and interpolation points
};

}  // namespace overwave
