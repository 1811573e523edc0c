// Positions in a field. A formula that reads and writes through `load` and `store` serves both for
// one point, where the position is an int, and for a CPU's SIMD register of consecutive points.
#pragma once

#include <cstddef>
#include <utility>

#include "kernels/kokkos.hpp"

#if defined(__GNUC__) && !defined(__NVCOMPILER) && !defined(KOKKOS_ENABLE_CUDA) && \
    !defined(KOKKOS_ENABLE_HIP)
#define OVERWAVE_HAS_LANES
#endif

namespace overwave {

template <class View>
KOKKOS_FORCEINLINE_FUNCTION auto load(const View& u, int at) {
  return u(at);
}

template <class Table>
KOKKOS_FORCEINLINE_FUNCTION auto load(const Table& table, int row, int column) {
  return table(row, column);
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void store(const Values<Real>& u, int at, Real value) {
  u(at) = value;
}

template <class Table>
KOKKOS_FORCEINLINE_FUNCTION void fetch_ahead(const Table& /*table*/, int /*row*/, int /*column*/) {}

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

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void fetch_ahead(const Values<Real>& /*u*/, int /*at*/) {}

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

/// The slots from `first` on. All are read, but only those in [begin, end) are written, so a field
/// needs two registers of spare slots at each end.
struct Lanes {
  std::ptrdiff_t first, begin, end;

  Lanes operator+(std::ptrdiff_t by) const { return {first + by, begin, end}; }
  Lanes operator-(std::ptrdiff_t by) const { return {first - by, begin, end}; }
};

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION typename Register<Real>::Type load_lanes(const Real* first) {
  return *reinterpret_cast<const typename Register<Real>::InMemory*>(first);
}

template <class View>
KOKKOS_FORCEINLINE_FUNCTION auto load(const View& u, const Lanes& at) {
  return load_lanes(u.data() + at.first);
}

template <class Table>
KOKKOS_FORCEINLINE_FUNCTION auto load(const Table& table, int row, const Lanes& column) {
  return load_lanes(table.data() + row * table.extent(1) + column.first);
}

/// For a formula with more streams from memory than a CPU follows by itself.
template <class Table>
KOKKOS_FORCEINLINE_FUNCTION void fetch_ahead(const Table& table, int row, const Lanes& column) {
  __builtin_prefetch(table.data() + row * table.extent(1) + column.first + 64);
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void fetch_ahead(const Values<Real>& u, const Lanes& at) {
  __builtin_prefetch(u.data() + at.first + 2048 / sizeof(Real));
}

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION void store(const Values<Real>& u, const Lanes& at,
                                       typename Register<Real>::Type values) {
  Real* const first = u.data() + at.first;
  if (__builtin_expect(at.first >= at.begin && at.first + lane_count<Real> <= at.end, 1)) {
    *reinterpret_cast<typename Register<Real>::InMemory*>(first) = values;
    return;
  }
  for (int lane = 0; lane < lane_count<Real>; ++lane) {
    if (at.first + lane >= at.begin && at.first + lane < at.end) first[lane] = values[lane];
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
