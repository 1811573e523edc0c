// Moves between fields and the vector of implicit unknowns, which are the second differences
// U(n+1) - 2 U(n) + U(n-1) at `slots`.
#pragma once

#include "kernels/sparse_rows.hpp"

namespace overwave {

/// `next` holds the explicit update until `store` makes it the implicit one.
struct TimeLevels {
  Values<const int> slots;
  ConstField current, previous;
  Field next;

  KOKKOS_FORCEINLINE_FUNCTION double load(int n) const {
    const int at = slots(n);
    return next(at) - (2 * current(at) - previous(at));
  }
  KOKKOS_FORCEINLINE_FUNCTION void store(int n, double value) const {
    const int at = slots(n);
    next(at) = 2 * current(at) - previous(at) + value;
  }
};

/// Moves `known`, the second difference of what is not solved for, to the right sides of the
/// unknowns next to it.
inline void subtract_known(const Space& space, Values<const int> slots, const RowViews& edge,
                           ConstField known, Field next) {
  for_each_index(
      "overwave::subtract_known", space, slots.size(),
      KOKKOS_LAMBDA(int n) { next(slots(n)) -= edge.times(n, known.data()); });
}

inline void gather_right_side(const Space& space, const TimeLevels& levels, ConstField scales,
                              Field vector) {
  for_each_index(
      "overwave::gather_right_side", space, vector.size(),
      KOKKOS_LAMBDA(int n) { vector(n) = scales(n) * levels.load(n); });
}

inline void scatter_solution(const Space& space, ConstField vector, const TimeLevels& levels) {
  for_each_index(
      "overwave::scatter_solution", space, vector.size(),
      KOKKOS_LAMBDA(int n) { levels.store(n, vector(n)); });
}

inline void scatter_vector(const Space& space, Values<const int> slots, ConstField vector,
                           Field u) {
  for_each_index(
      "overwave::scatter_vector", space, slots.size(),
      KOKKOS_LAMBDA(int n) { u(slots(n)) = vector(n); });
}

}  // namespace overwave
