// Moves between fields and the unknowns of an implicit step, which are the second differences
// U(n+1) - 2 U(n) + U(n-1).
#pragma once

#include "kernels/any_field.hpp"
#include "kernels/sparse_rows.hpp"

namespace overwave {

/// extrapolated = 2 U(n) - U(n-1) at the slots.
template <class Real>
void extrapolate_levels(const Space& space, Values<const int> slots, Values<Real> current,
                        Input<Real> previous, Field extrapolated) {
  for_each_index(
      "overwave::extrapolate_levels", space, slots.size(),
      KOKKOS_LAMBDA(int n) { extrapolated(n) = 2.0 * current(slots(n)) - previous(slots(n)); });
}

/// The second differences at some slots. `next` holds the explicit update until `store` makes it
/// the implicit one.
template <class Real>
struct SecondDifferences {
  Values<const int> slots;
  ConstField extrapolated;
  Values<Real> next;

  KOKKOS_FORCEINLINE_FUNCTION double load(int n) const { return next(slots(n)) - extrapolated(n); }
  KOKKOS_FORCEINLINE_FUNCTION void store(int n, double value) const {
    next(slots(n)) = extrapolated(n) + value;
  }
};

using Unknowns = SecondDifferences<double>;

/// Copies those of explicit nodes to their slots in `known`.
template <class Real>
void gather_known(const Space& space, const SecondDifferences<Real>& differences,
                  Values<const int> slots, Field known) {
  for_each_index(
      "overwave::gather_known", space, slots.size(),
      KOKKOS_LAMBDA(int n) { known(slots(n)) = differences.load(n); });
}

/// Moves `known`, the second difference of what is not solved for, to the right sides of the
/// unknowns next to it.
inline void subtract_known(const Space& space, Values<const int> slots, const RowViews& edge,
                           ConstField known, Field next) {
  for_each_index(
      "overwave::subtract_known", space, slots.size(),
      KOKKOS_LAMBDA(int n) { next(slots(n)) -= edge.times(n, known.data()); });
}

inline void gather_right_side(const Space& space, const Unknowns& unknowns, ConstField scales,
                              Field vector) {
  for_each_index(
      "overwave::gather_right_side", space, vector.size(),
      KOKKOS_LAMBDA(int n) { vector(n) = scales(n) * unknowns.load(n); });
}

inline void scatter_solution(const Space& space, ConstField vector, const Unknowns& unknowns) {
  for_each_index(
      "overwave::scatter_solution", space, vector.size(),
      KOKKOS_LAMBDA(int n) { unknowns.store(n, vector(n)); });
}

inline void scatter_vector(const Space& space, Values<const int> slots, ConstField vector,
                           Field u) {
  for_each_index(
      "overwave::scatter_vector", space, slots.size(),
      KOKKOS_LAMBDA(int n) { u(slots(n)) = vector(n); });
}

}  // namespace overwave
