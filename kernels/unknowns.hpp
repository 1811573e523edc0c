// Moves between fields and the vector of implicit unknowns, which are the second differences
// U(n+1) - 2 U(n) + U(n-1) at `slots`.
#pragma once

#include "kernels/sparse_rows.hpp"

namespace overwave {

/// `predicted` is the explicit update, and `known` the second difference of all that is not solved
/// for, which the `edge` rows move to the right side.
inline void gather_right_side(const Space& space, Values<const int> slots, ConstField scales,
                              const RowViews& edge, ConstField known, ConstField predicted,
                              ConstField current, ConstField previous, Field vector) {
  for_each_index(
      "overwave::gather_right_side", space, slots.size(), KOKKOS_LAMBDA(int n) {
        const int at = slots(n);
        vector(n) =
            scales(n) * (predicted(at) - 2 * current(at) + previous(at)) - edge.times(n, known);
      });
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
