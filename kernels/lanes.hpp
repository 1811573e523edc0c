// Places along a row. Code that reads and writes through `load` and `store` serves both for one
// node, where the place is an int, and for a CPU's SIMD register of consecutive nodes.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <type_traits>
#include <utility>

#include "core/portable.hpp"
#include "kernels/kokkos.hpp"

#if defined(__GNUC__) && !defined(__NVCOMPILER) && !defined(KOKKOS_ENABLE_CUDA) && \
    !defined(KOKKOS_ENABLE_HIP) && !defined(OVERWAVE_REHEARSAL)
#define OVERWAVE_HAS_LANES
#endif

#if defined(OVERWAVE_HAS_LANES) && defined(__AVX512F__) && !defined(OVERWAVE_REGISTER_BYTES)
#define OVERWAVE_MASKED_STORES
#include <immintrin.h>
#endif

namespace overwave {

// A short loop inside one node's work that fills a SIMD register on a CPU.
#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP)
#define OVERWAVE_SIMD OVERWAVE_UNROLL
#else
#define OVERWAVE_SIMD _Pragma("omp simd")
#endif

/// The value at place `i` of the row that starts at the slot `row`.
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Real load(const Real* u, int row, int i) {
  return u[row + i];
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void store(Real* u, int row, int i, Real value) {
  u[row + i] = value;
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void fetch_ahead(const Real* /*u*/, int /*row*/, int /*i*/,
                                             int /*bytes*/ = 0) {}

/// For a loop that writes scattered slots: a CPU starts on the one that comes a little after `n`.
template <class Real, class SlotOf>
KOKKOS_FORCEINLINE_FUNCTION void fetch_later_slot([[maybe_unused]] const Values<Real>& u,
                                                  [[maybe_unused]] int n,
                                                  [[maybe_unused]] std::size_t count,
                                                  [[maybe_unused]] const SlotOf& slot_of) {
#ifdef OVERWAVE_HAS_LANES
  constexpr int later = 48;
  if (n + later < static_cast<int>(count)) __builtin_prefetch(u.data() + slot_of(n + later));
#endif
}

/// Hides from the compiler how a pointer moves along a row. It then reaches a stencil's other rows
/// by offsets that serve a whole block, where it would set up a pointer to each for every row.
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION const Real* opaque(const Real* slot) {
#ifdef OVERWAVE_HAS_LANES
  asm("" : "+r"(slot));
#endif
  return slot;
}

/// Asks a CPU to bring a slot into its cache. It may lie outside its array.
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void fetch_slot([[maybe_unused]] const Real* slot) {
#ifdef OVERWAVE_HAS_LANES
  __builtin_prefetch(slot);
#endif
}

#ifdef OVERWAVE_HAS_LANES

#if defined(OVERWAVE_REGISTER_BYTES)  // to test the width of another processor
inline constexpr int register_bytes = OVERWAVE_REGISTER_BYTES;
#elif defined(__AVX512F__)
inline constexpr int register_bytes = 64;
#elif defined(__AVX__)
inline constexpr int register_bytes = 32;
#else
inline constexpr int register_bytes = 16;  // SSE and NEON
#endif

template <class Real>
inline constexpr int lane_count = register_bytes / sizeof(Real);

template <class T>
struct Register {
  // GCC drops these attributes from an alias that depends on a template's parameter.
  typedef T Type __attribute__((vector_size(register_bytes)));
  typedef T InMemory __attribute__((vector_size(register_bytes), aligned(sizeof(T))));
};

/// The places from `first + shift` on. All are read, but only those in the row, from 0 to before
/// `length`, are written. So a field needs three registers of spare slots at each end.
struct Lanes {
  std::ptrdiff_t first, length;
  int shift = 0;  ///< of a stencil along the row, which is known at compile time

  Lanes operator+(int by) const { return {first, length, shift + by}; }
  Lanes operator-(int by) const { return {first, length, shift - by}; }
};

/// The lanes `by` onwards of two registers laid end to end.
template <class Vector, int... Lane>
KOKKOS_FORCEINLINE_FUNCTION Vector shifted_lanes(Vector low, Vector high, int by,
                                                 std::integer_sequence<int, Lane...> /*all*/) {
#ifdef __clang__
  constexpr int count = sizeof...(Lane);
  return Vector{(by + Lane < count ? low[(by + Lane) % count] : high[(by + Lane) % count])...};
#else
  return __builtin_shuffle(low, high, decltype(low < high){(by + Lane)...});
#endif
}

template <class Vector>
KOKKOS_FORCEINLINE_FUNCTION Vector shifted_lanes(Vector low, Vector high, int by) {
  return shifted_lanes(low, high, by,
                       std::make_integer_sequence<int, sizeof(Vector) / sizeof(low[0])>());
}

/// These lanes of two registers laid end to end.
template <int... Lane, class Vector>
KOKKOS_FORCEINLINE_FUNCTION Vector picked_lanes(Vector low, Vector high) {
#ifdef __clang__
  return __builtin_shufflevector(low, high, Lane...);
#else
  return __builtin_shuffle(low, high, decltype(low < high){Lane...});
#endif
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION typename Register<Real>::Type load(const Real* u, int row,
                                                               const Lanes& i) {
  constexpr int width = lane_count<Real>;
  const auto at = [&](int shift) -> typename Register<Real>::Type {
    return *reinterpret_cast<const typename Register<Real>::InMemory*>(u + row + i.first + shift);
  };
  // A register as wide as a cache line would straddle two at every shift, and take two loads.
  if (register_bytes == 64 && __builtin_constant_p(i.shift) && i.shift % width != 0) {
    const int by = (i.shift % width + width) % width;
    return shifted_lanes(at(i.shift - by), at(i.shift - by + width), by);
  }
  return at(i.shift);
}

/// For a formula with more streams from memory than a CPU follows by itself. The values stop at the
/// second cache, which leaves the first to the stencil's rows.
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void fetch_ahead(const Real* u, int row, const Lanes& i,
                                             int bytes = 2048) {
  __builtin_prefetch(u + row + i.first + bytes / sizeof(Real), 0, 2);
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void store(Real* u, int row, const Lanes& i,
                                       typename Register<Real>::Type values) {
  constexpr std::ptrdiff_t width = lane_count<Real>;
  Real* const first = u + row + i.first;
  if (__builtin_expect(i.first >= 0 && i.first + width <= i.length, 1)) {
    *reinterpret_cast<typename Register<Real>::InMemory*>(first) = values;
    return;
  }
  const std::ptrdiff_t begin = std::max<std::ptrdiff_t>(-i.first, 0);
  const std::ptrdiff_t end = std::min(i.length - i.first, width);
#ifdef OVERWAVE_MASKED_STORES
  const unsigned written = (1U << end) - (1U << begin);
  if constexpr (std::is_same_v<Real, float>) {
    _mm512_mask_storeu_ps(first, static_cast<__mmask16>(written), values);
  } else {
    _mm512_mask_storeu_pd(first, static_cast<__mmask8>(written), values);
  }
#else
  // Pieces of fixed sizes are single moves, where a loop would become a call.
  Real lanes[width];
  std::memcpy(lanes, &values, sizeof values);
  std::ptrdiff_t lane = begin;
  OVERWAVE_UNROLL
  for (int piece = width / 2; piece > 0; piece /= 2) {
    if (((end - begin) & piece) == 0) continue;
    OVERWAVE_UNROLL
    for (int n = 0; n < piece; ++n) first[lane + n] = lanes[lane + n];
    lane += piece;
  }
#endif
}

/// For each lane of `here`, the sum of its two neighbours.
template <class Vector>
KOKKOS_FORCEINLINE_FUNCTION Vector neighbour_lanes(Vector behind, Vector here, Vector ahead) {
  constexpr int count = sizeof(Vector) / sizeof(here[0]);
  return shifted_lanes(behind, here, count - 1) + shifted_lanes(here, ahead, 1);
}

#endif

}  // namespace overwave
