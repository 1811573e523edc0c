// How the lines of matched layers lie in a field. A CPU takes neighbouring lines together, in the
// lanes of its registers, and a GPU gives each line a thread.
#pragma once

#include <cstdint>
#include <utility>

#include "kernels/nodes.hpp"

namespace overwave {

#ifdef OVERWAVE_HAS_LANES
/// The lines whose memories lie side by side, and those of them that one call takes.
template <class Real>
inline constexpr int lines_in_group = lane_count<Real>;
template <class Real>
inline constexpr int lines_at_once = lane_count<Real>;

template <class Real>
using OnLines = typename Register<Real>::Type;

KOKKOS_FORCEINLINE_FUNCTION Lanes places(int first, int length) { return {first, length}; }

/// The lower or upper half of each 16 bytes of two registers, lane by lane in turn.
template <int Half, class Vector, int... Lane>
KOKKOS_FORCEINLINE_FUNCTION Vector interleaved(Vector even, Vector odd,
                                               std::integer_sequence<int, Lane...> /*all*/) {
  constexpr int count = sizeof...(Lane), part = 16 / sizeof(even[0]);
  return picked_lanes<(Lane / part * part + Half * part / 2 + Lane % part / 2 +
                       Lane % 2 * count)...>(even, odd);
}

/// Swaps the blocks of `Size` lanes by as many registers across the diagonal, and then larger ones.
template <int Size, class Vector, int... Lane>
KOKKOS_FORCEINLINE_FUNCTION void swap_blocks(
    [[maybe_unused]] Vector* square, [[maybe_unused]] std::integer_sequence<int, Lane...> all) {
  constexpr int count = sizeof...(Lane);
  if constexpr (Size < count) {
    OVERWAVE_UNROLL
    for (int r = 0; r < count; ++r) {
      if ((r & Size) != 0) continue;
      const Vector a = square[r], b = square[r + Size];
      square[r] = picked_lanes<((Lane & Size) != 0 ? count + Lane - Size : Lane)...>(a, b);
      square[r + Size] = picked_lanes<((Lane & Size) != 0 ? count + Lane : Lane + Size)...>(a, b);
    }
    swap_blocks<2 * Size>(square, all);
  }
}

/// Turns a square of registers, so that each holds one lane of them all. Moves within 16 bytes are
/// the cheapest, so the small squares of that size are turned first.
template <class Vector, int... Lane>
KOKKOS_FORCEINLINE_FUNCTION void transpose(Vector* square,
                                           std::integer_sequence<int, Lane...> all) {
  constexpr int count = sizeof...(Lane), part = 16 / sizeof(square[0][0]);
  Vector from[count] = {square[Lane]...}, to[count];
  OVERWAVE_UNROLL
  for (int apart = 1; apart < part; apart *= 2) {
    ((to[Lane] = interleaved<Lane % 2>(from[Lane / part * part + Lane % part / 2],
                                       from[Lane / part * part + Lane % part / 2 + part / 2], all)),
     ...);
    ((from[Lane] = to[Lane]), ...);
  }
  swap_blocks<part>(from, all);
  ((square[Lane] = from[Lane]), ...);
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void transpose(OnLines<Real>* square) {
  transpose(square, std::make_integer_sequence<int, lane_count<Real>>());
}
#else
template <class Real>
inline constexpr int lines_in_group = warp_lanes;
template <class Real>
inline constexpr int lines_at_once = 1;

template <class Real>
using OnLines = Real;

KOKKOS_FORCEINLINE_FUNCTION int places(int first, int /*length*/) { return first; }

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void transpose(Real* /*square*/) {}
#endif

/// The part of one layer that a patch holds.
struct LayerSide {
  int axis, outwards, cells;
  int first[3], extent[3];  ///< of the nodes of its lines
  int factors;              ///< where those of its cells begin
  Address level;            ///< of the node `first` in a time level

  /// Where two layers meet, the one of the higher axis is taken first. It leaves what it adds to
  /// L_q u in an array of edges, at least for the lines outside `clear_first` to before
  /// `clear_end`.
  Address edge;
  int clear_first[2], clear_end[2];
  int earlier[4];  ///< the sides that were taken first, or -1

  double second[3], square;  ///< as in `PatchWeights`

  /// The axis along which the lines of a group lie side by side, and the one that is left.
  KOKKOS_FORCEINLINE_FUNCTION int beside() const { return axis == 0 ? 1 : 0; }
  KOKKOS_FORCEINLINE_FUNCTION int across() const { return axis == 2 ? 1 : 2; }

  /// From `first` along the axis, for the node that is n-th on its line.
  KOKKOS_FORCEINLINE_FUNCTION int offset(int n) const {
    return outwards > 0 ? n : extent[axis] - 1 - n;
  }
};

/// The indices count from the `first` of the side. A group may overhang the side at either end.
struct LineGroup {
  int side, beside, across;
  std::int64_t memory;  ///< where its memories begin: by use, cell, F or G, and line
};

}  // namespace overwave
