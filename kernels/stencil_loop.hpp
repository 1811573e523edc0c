// The task of the stencils that take most of a step's time.
//
// A formula has a `Real`, the `radius` of its stencil, and its `streams()`. It is called as
// formula(row, place, round), where `round` is the array that the stencil reads, round that place.
#pragma once

#include "kernels/loops.hpp"
#include "kernels/nodes.hpp"
#include "kernels/sums/peaks.hpp"

namespace overwave {

/// The two arrays that a formula streams from memory. A CPU fetches them early.
template <class Real>
struct Streams {
  const Real* read;     ///< by the stencil; it is addressed by `in`, and is not written
  const Real* at_node;  ///< at its own node only
  bool by_out = false;  ///< `at_node` is addressed by `out`
  PeakArrays peaks{};   ///< if set, the two are time levels, and a sweep in lanes raises these

#ifdef OVERWAVE_HAS_LANES
  /// For the places from `begin` to before `end` of a row that has been swept so far.
  void finish(const Row& row, int begin, int end) const {
    if (peaks.peak != nullptr) peaks.raise_row(at_node, read, row.in(begin), end - begin);
  }
#endif
};

namespace detail {

/// A formula as the body of a `PointTask`.
template <class Formula>
struct AtNode {
  Formula formula;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, int i) const {
    formula(row, i, nodes_at(formula.streams().read, row.in, i));
  }
};

#ifdef OVERWAVE_HAS_LANES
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
  return [&formula, &row](const Lanes& i) {
    formula(row, i, nodes_at(formula.streams().read, row.in, i));
  };
}

/// Covers a row with aligned registers. A compiler's own loop would straddle cache lines, and take
/// the ends of a row a node at a time, which on short rows is most of the work.
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Lanes first_lanes(const Row& row, int length) {
  return {-(row.in.start & (lane_count<Real> - 1)), length};
}

/// Peaks are raised this many nodes at a time, while the next ones are on their way from memory.
inline constexpr int peak_stretch = 64;

template <int Dim, class Formula>
__attribute__((flatten, noinline)) void sweep_lanes(const BlockList& list, const Formula& formula,
                                                    int thread) {
  using Real = typename Formula::Real;
  const Formula local = formula;
  const auto early = local.streams();
  for_each_row(list, thread, [&](const Row& row, int length) {
    const int at_node = early.by_out ? row.out.start : row.in.start;
    const int at_front = row.in.start + Formula::radius * row.in.stride[Dim - 2];
    Lanes i = first_lanes<Real>(row, length);
    auto sweep = along(local, row, i, 0);
    for (int begin = 0, end = 0; begin < length; begin = end) {
      end = early.peaks.peak == nullptr ? length : std::min<int>(length, i.first + peak_stretch);
      for (; i.first < end; i.first += lane_count<Real>) {
        fetch_ahead(early.at_node, at_node, i);
        fetch_ahead(early.read, at_front, i);
        early.peaks.fetch(row.in.start, i);
        sweep(i);
      }
      early.finish(row, begin, end);
    }
  });
}
#endif

}  // namespace detail

/// The planes of a tile and its halo that a team keeps in scratch, as a ring, while it marches
/// along axis 2. One more than the stencil reads lets the next be loaded with no barrier before it.
template <class Shape, int Radius, class Number>
struct PlaneRing {
  using Real = Number;
  static constexpr int width = Shape::lanes + 2 * Radius, area = width * (Shape::rows + 2 * Radius),
                       planes = 2 * Radius + 2, bytes = planes * area * sizeof(Real);

  /// A larger ring would leave room for too few teams to hide the latency of memory.
  static constexpr bool fits = bytes <= 32768;

  /// A thinner block would spend more on its halo than it saves.
  KOKKOS_INLINE_FUNCTION static bool suits(const Block& block) {
    return fits && block.extent[1] > 1 && block.extent[2] >= least_march;
  }

  Real* ring;
  int plane, at;  ///< both count from the corner of the halo

  KOKKOS_FORCEINLINE_FUNCTION PlaneRing moved(int axis, int by) const {
    if (axis == 2) return {ring, plane + by, at};
    return {ring, plane, at + (axis == 0 ? by : by * width)};
  }
  KOKKOS_FORCEINLINE_FUNCTION Real& entry() const {
    return ring[static_cast<int>(static_cast<unsigned>(plane) % planes) * area + at];
  }
  KOKKOS_FORCEINLINE_FUNCTION Real value() const { return entry(); }
};

namespace detail {

template <class Shape, class Formula>
OVERWAVE_TEAM_LOOP void march(const Block& block, const PatchInfo& patch, const Formula& formula,
                              const TeamWork& work) {
  constexpr int radius = Formula::radius;
  using Real = typename Formula::Real;
  using Ring = PlaneRing<Shape, radius, Real>;
  auto* const ring = static_cast<Real*>(work.team.team_shmem().get_shmem(int{Ring::bytes}));
  const Real* const read = formula.streams().read;
  Row row;
  row.patch = patch;
  for (int front = 0; front < block.extent[2] + 2 * radius; ++front) {
    work.rows(block.extent[1] + 2 * radius, [&](int j) {
      const Real* from = read + block.in.moved(-radius, j - radius, front - radius).start;
      Real* to = &Ring{ring, front, j * Ring::width}.entry();
      work.lanes(block.extent[0] + 2 * radius, [&](int i) { to[i] = from[i]; });
    });
    if (front < 2 * radius) continue;
    work.team.team_barrier();
    work.rows(block.extent[1], [&](int j) {
      row.move_to(block, j, front - 2 * radius);
      work.lanes(block.extent[0], [&](int i) {
        formula(row, i, Ring{ring, front - radius, (j + radius) * Ring::width + radius + i});
      });
    });
  }
  work.team.team_barrier();
}

template <int Dim, class Shape, class Formula>
constexpr int ring_bytes() {
  if constexpr (Dim == 3 && !std::is_same_v<Shape, ThreadsOverBlocks>) {
    using Ring = PlaneRing<Shape, Formula::radius, typename Formula::Real>;
    return Ring::fits ? Ring::bytes : 0;
  } else {
    return 0;
  }
}

}  // namespace detail

/// Calls a formula so as to cover the nodes. No node may read what another writes. Without
/// `InLanes`, its place is always one node.
template <int Dim, class Shape, class Formula, bool InLanes = true>
struct StencilTask {
  static constexpr int scratch_bytes = detail::ring_bytes<Dim, Shape, Formula>();

  BlockList list;
  Formula formula;

  KOKKOS_INLINE_FUNCTION int teams() const { return list.count; }

  void on_thread(int thread, int threads) const {
#ifdef OVERWAVE_HAS_LANES
    if constexpr (Dim > 1 && InLanes) {
      detail::sweep_lanes<Dim>(list, formula, thread);
    } else
#endif
    {
      node_by_node().on_thread(thread, threads);
    }
  }

  KOKKOS_INLINE_FUNCTION void on_team(const TeamWork& work) const {
    if constexpr (scratch_bytes > 0) {
      const Block block = list.blocks[list.shares[work.number]];
      if (PlaneRing<Shape, Formula::radius, typename Formula::Real>::suits(block))
        return detail::march<Shape>(block, list.patches[block.patch], formula, work);
    }
    node_by_node().on_team(work);
  }

  KOKKOS_FORCEINLINE_FUNCTION PointTask<detail::AtNode<Formula>> node_by_node() const {
    return {list, {formula}};
  }
};

}  // namespace overwave
