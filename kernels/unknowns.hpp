// Moves between fields and the vector of implicit unknowns, which are the second differences
// U(n+1) - 2 U(n) + U(n-1) at `slots`.
#pragma once

#include "kernels/sparse_rows.hpp"

namespace overwave {

/// `predicted` is the explicit update.
inline void gather_right_side(const Space& space, Values<const int> slots, ConstField scales,
                              ConstField predicted, ConstField current, ConstField previous,
                              Field vector) {
  for_each_index(
      "overwave::gather_right_side", space, slots.size(), KOKKOS_LAMBDA(int n) {
        const int at = slots(n);
        vector(n) = scales(n) * (predicted(at) - 2 * current(at) + previous(at));
      });
}

/// Moves `known`, the second difference of what is not solved for, to the right sides of the
/// unknowns next to it.
inline void subtract_known(const Space& space, Values<const int> unknowns, const RowViews& edge,
                           ConstField known, Field vector) {
  for_each_index(
      "overwave::subtract_known", space, unknowns.size(),
      KOKKOS_LAMBDA(int n) { vector(unknowns(n)) -= edge.times(n, known); });
}

inline void scatter_solution(const Space& space, Values<const int> slots, ConstField vector,
                             ConstField current, ConstField previous, Field next) {
  for_each_index(
      "overwave::scatter_solution", space, slots.size(), KOKKOS_LAMBDA(int n) {
        const int at = slots(n);
        next(at) = 2 * current(at) - previous(at) + vector(n);
      });
}

inline void scatter_vector(const Space& space, Values<const int> slots, ConstField vector,
                           Field u) {
  for_each_index(
      "overwave::scatter_vector", space, slots.size(),
      KOKKOS_LAMBDA(int n) { u(slots(n)) = vector(n); });
}

}  // namespace overwave
