// Moves between fields and the vector of implicit unknowns, which are the second differences
// U(n+1) - 2 U(n) + U(n-1) at `slots`.
#pragma once

#include "kernels/sparse_rows.hpp"

namespace overwave {

/// `next` holds the explicit update on entry, and 2 U(n) - U(n-1) on return.
inline void gather_right_side(const Space& space, Values<const int> slots, ConstField scales,
                              Field next, ConstField current, ConstField previous, Field vector) {
  for_each_index(
      "overwave::gather_right_side", space, slots.size(), KOKKOS_LAMBDA(int n) {
        const int at = slots(n);
        const double coasting = 2 * current(at) - previous(at);
        vector(n) = scales(n) * (next(at) - coasting);
        next(at) = coasting;
      });
}

/// Moves `known`, the second difference of what is not solved for, to the right sides of the
/// unknowns next to it.
inline void subtract_known(const Space& space, Values<const int> unknowns, const RowViews& edge,
                           ConstField known, Field vector) {
  for_each_index(
      "overwave::subtract_known", space, unknowns.size(),
      KOKKOS_LAMBDA(int n) { vector(unknowns(n)) -= edge.times(n, known.data()); });
}

inline void add_solution(const Space& space, Values<const int> slots, ConstField vector,
                         Field next) {
  for_each_index(
      "overwave::add_solution", space, slots.size(),
      KOKKOS_LAMBDA(int n) { next(slots(n)) += vector(n); });
}

inline void scatter_vector(const Space& space, Values<const int> slots, ConstField vector,
                           Field u) {
  for_each_index(
      "overwave::scatter_vector", space, slots.size(),
      KOKKOS_LAMBDA(int n) { u(slots(n)) = vector(n); });
}

}  // namespace overwave
