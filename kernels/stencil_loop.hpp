// The loop wrapper of the stencils that take most of a step's time.
#pragma once

#include "kernels/lanes.hpp"
#include "kernels/loops.hpp"

namespace overwave {

/// The two arrays that a stencil streams from memory: one at its own node, and one `rows` along
/// the slowest axis, where its front edge is. A CPU fetches them early.
template <class Real>
struct Streams {
  const Real* at_node;
  const Real* at_front;
  int rows;
  bool by_out = false;  ///< `at_node` is addressed by `out`
};

#ifdef OVERWAVE_HAS_LANES
namespace detail {

/// A formula may give `along(row, first)`: a function of the lanes alone, which is called in rising
/// order along the row and so may carry values from one call to the next.
template <class Formula>
KOKKOS_FORCEINLINE_FUNCTION auto along(const Formula& formula, const Row& row, const Lanes& first,
                                       int /*preferred*/) -> decltype(formula.along(row, first)) {
  return formula.along(row, first);
}

template <class Formula>
KOKKOS_FORCEINLINE_FUNCTION auto along(const Formula& formula, const Row& row,
                                       const Lanes& /*first*/, long /*otherwise*/) {
  return [&formula, &row](const Lanes& i) { formula(row, i); };
}

/// Covers each row with aligned registers. A compiler's own loop would straddle cache lines, and
/// take the ends of a row a node at a time, which on short rows is most of the work.
template <int Dim, class Formula, class Real>
struct LaneLoop {
  BlockViews list;
  Formula formula;
  Streams<Real> streams;

  __attribute__((flatten)) void operator()(int thread) const {
    constexpr int width = lane_count<Real>;
    [[maybe_unused]] const FlushDenormals flush;
    const Formula local = formula;
    const Streams<Real> early = streams;
    for_each_row(list, thread, [&](const Row& row, int length) {
      const int at_node = early.by_out ? row.out.start : row.in.start;
      const int at_front = row.in.start + early.rows * row.in.stride[Dim - 2];
      Lanes i{-(row.in.start & (width - 1)), length};
      for (auto sweep = along(local, row, i, 0); i.first < length; i.first += width) {
        fetch_ahead(early.at_node, at_node, i);
        fetch_ahead(early.at_front, at_front, i);
        sweep(i);
      }
    });
  }
};

}  // namespace detail
#endif

/// Calls formula(row, place) so as to cover the nodes. No node may read what another writes.
template <int Dim, class Shape, class Formula, class Real>
void for_each_place(const char* label, const Space& space, const BasicIterationSpace<Shape>& nodes,
                    const Formula& formula, [[maybe_unused]] const Streams<Real>& streams) {
#ifdef OVERWAVE_HAS_LANES
  if constexpr (Dim > 1 && std::is_same_v<Shape, ThreadsOverBlocks>) {
    if (nodes.empty()) return;
    Kokkos::parallel_for(label, Kokkos::RangePolicy<Space>(space, 0, nodes.share_count()),
                         detail::LaneLoop<Dim, Formula, Real>{nodes.views(), formula, streams});
  } else
#endif
  {
    for_each_point(label, space, nodes, formula);
  }
}

}  // namespace overwave
