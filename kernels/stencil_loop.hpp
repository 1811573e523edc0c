// The loop wrapper of the stencils that take most of a step's time.
#pragma once

#include "kernels/lanes.hpp"
#include "kernels/loops.hpp"

namespace overwave {

/// The two arrays that a stencil streams from memory: one at its own point, and one `rows` along
/// the slowest axis, where its front edge is. A CPU fetches them early.
template <class Real>
struct Streams {
  const Real* at_point;
  const Real* at_front;
  int rows;
};

#ifdef OVERWAVE_HAS_LANES
namespace detail {

/// A formula may give `along(first, patch)`: a function of the lanes alone, which is called in
/// rising order along a run and so may carry values from one call to the next.
template <class Formula>
KOKKOS_FORCEINLINE_FUNCTION auto along(const Formula& formula, const Lanes& first,
                                       const PatchInfo& patch, int /*preferred*/)
    -> decltype(formula.along(first, patch)) {
  return formula.along(first, patch);
}

template <class Formula>
struct PlainSweep {
  const Formula& formula;
  const PatchInfo& patch;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Lanes& at) const { formula(at, patch); }
};

template <class Formula>
KOKKOS_FORCEINLINE_FUNCTION PlainSweep<Formula> along(const Formula& formula,
                                                      const Lanes& /*first*/,
                                                      const PatchInfo& patch, long /*otherwise*/) {
  return {formula, patch};
}

/// Covers each run with aligned registers. A compiler's own loop would straddle cache lines, and
/// take the ends of a run a point at a time, which on short runs is most of the work.
template <int Dim, class Formula, class Real>
struct LaneLoop {
  RunViews list;
  Formula formula;
  Streams<Real> streams;

  __attribute__((flatten)) void operator()(int bundle) const {
    constexpr int width = lane_count<Real>, ahead = 2048 / sizeof(Real);
    [[maybe_unused]] const FlushDenormals flush;
    const Formula local = formula;
    PatchInfo patch{};
    for (int n = list.bundles(bundle), held = -1; n < list.bundles(bundle + 1); ++n) {
      const Run run = list.runs(n);
      __builtin_prefetch(list.runs.data() + n + 8);
      if (run.patch != held) patch = list.patches(held = run.patch);
      patch.shift = run.shift;
      const Real* const at_point = streams.at_point + ahead;
      const Real* const at_front = streams.at_front + ahead + streams.rows * patch.stride[Dim - 1];
      Lanes at{run.start - run.start % width, run.start, run.start + run.length};
      for (auto sweep = along(local, at, patch, 0); at.first < at.end; at.first += width) {
        __builtin_prefetch(at_point + at.first);
        __builtin_prefetch(at_front + at.first);
        sweep(at);
      }
    }
  }
};

}  // namespace detail
#endif

/// Calls formula(position, patch) so as to cover the runs. No point may read what another writes.
template <int Dim, class Shape, class Formula, class Real>
void for_each_position(const char* label, const Space& space, const BasicRuns<Shape>& runs,
                       const Formula& formula, [[maybe_unused]] const Streams<Real>& streams) {
#ifdef OVERWAVE_HAS_LANES
  if constexpr (Dim > 1 && std::is_same_v<Shape, ThreadsOverRows>) {
    if (runs.empty()) return;
    Kokkos::parallel_for(label, Kokkos::RangePolicy<Space>(space, 0, runs.bundle_count()),
                         detail::LaneLoop<Dim, Formula, Real>{runs.views(), formula, streams});
  } else
#endif
  {
    for_each_point(label, space, runs, formula);
  }
}

}  // namespace overwave
