// Places along a row. Code that reads and writes through `load` and `store` serves both for one
// node, where the place is an int, and for a CPU's SIMD register of consecutive nodes.
#pragma once

#include <cstddef>

#include "core/portable.hpp"
#include "kernels/kokkos.hpp"

#if defined(__GNUC__) && !defined(__NVCOMPILER) && !defined(KOKKOS_ENABLE_CUDA) && \
    !defined(KOKKOS_ENABLE_HIP) && !defined(OVERWAVE_REHEARSAL)
#define OVERWAVE_HAS_LANES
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

#ifdef OVERWAVE_HAS_LANES

#ifdef __AVX__
inline constexpr int register_bytes = 32;
#else
inline constexpr int register_bytes = 16;
#endif

template <class Real>
inline constexpr int lane_count = register_bytes / sizeof(Real);

template <class T>
struct Register {
  // GCC drops these attributes from an alias that depends on a template's parameter.
  typedef T Type __attribute__((vector_size(register_bytes)));
  typedef T InMemory __attribute__((vector_size(register_bytes), aligned(sizeof(T))));
};

/// The places from `first` on. All are read, but only those in the row, from 0 to before `length`,
/// are written. So a field needs two registers of spare slots at each end.
struct Lanes {
  std::ptrdiff_t first, length;

  Lanes operator+(std::ptrdiff_t by) const { return {first + by, length}; }
  Lanes operator-(std::ptrdiff_t by) const { return {first - by, length}; }
};

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION typename Register<Real>::Type load(const Real* u, int row,
                                                               const Lanes& i) {
  return *reinterpret_cast<const typename Register<Real>::InMemory*>(u + row + i.first);
}

/// For a formula with more streams from memory than a CPU follows by itself.
template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void fetch_ahead(const Real* u, int row, const Lanes& i,
                                             int bytes = 2048) {
  __builtin_prefetch(u + row + i.first + bytes / sizeof(Real));
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void store(Real* u, int row, const Lanes& i,
                                       typename Register<Real>::Type values) {
  Real* const first = u + row + i.first;
  if (__builtin_expect(i.first >= 0 && i.first + lane_count<Real> <= i.length, 1)) {
    *reinterpret_cast<typename Register<Real>::InMemory*>(first) = values;
    return;
  }
  for (int lane = 0; lane < lane_count<Real>; ++lane) {
    if (i.first + lane >= 0 && i.first + lane < i.length) first[lane] = values[lane];
  }
}

/// The lanes `By` onwards of two registers laid end to end.
template <int By, class Vector, int... Lane>
KOKKOS_FORCEINLINE_FUNCTION Vector shifted_lanes(Vector low, Vector high,
                                                 std::integer_sequence<int, Lane...> /*all*/) {
#ifdef __clang__
  return __builtin_shufflevector(low, high, (By + Lane)...);
#else
  return __builtin_shuffle(low, high, decltype(low < high){(By + Lane)...});
#endif
}

/// For each lane of `here`, the sum of its two neighbours.
template <class Vector>
KOKKOS_FORCEINLINE_FUNCTION Vector neighbour_lanes(Vector behind, Vector here, Vector ahead) {
  constexpr int count = sizeof(Vector) / sizeof(here[0]);
  constexpr auto all = std::make_integer_sequence<int, count>();
  return shifted_lanes<count - 1>(behind, here, all) + shifted_lanes<1>(here, ahead, all);
}

#endif

}  // namespace overwave
