// Moves between fields and the unknowns of an implicit step, which are the second differences
// U(n+1) - 2 U(n) + U(n-1).
#pragma once

#include "kernels/any_field.hpp"
#include "kernels/sparse_rows.hpp"

namespace overwave {

/// extrapolated = 2 U(n) - U(n-1) at the slots.
template <class Real>
struct Extrapolation {
  Values<const int> slots;
  Input<Real> current, previous;
  Field extrapolated;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    extrapolated(n) = 2.0 * current(slots(n)) - previous(slots(n));
  }
};

/// Copies the second differences of explicit nodes to their slots in `known`.
template <class Real>
struct GatherKnown {
  Values<const int> slots, known_slots;
  ConstField extrapolated;
  Input<Real> next;
  Field known;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    known(known_slots(n)) = next(slots(n)) - extrapolated(n);
  }
};

/// The unknowns at some slots. `next` holds the explicit update until `store` makes it the implicit
/// one.
struct Unknowns {
  const int* slots;
  const double* extrapolated;
  double* next;
  RowViews edge;        ///< by unknown: the weights on `known`
  const double* known;  ///< the second difference of what is not solved for

  /// The right side.
  KOKKOS_FORCEINLINE_FUNCTION double load(int n) const {
    const bool on_edge = edge.starts(n + 1) > edge.starts(n);
    return (next[slots[n]] - (on_edge ? edge.times(n, known) : 0)) - extrapolated[n];
  }
  KOKKOS_FORCEINLINE_FUNCTION void store(int n, double value) const {
    next[slots[n]] = extrapolated[n] + value;
  }
};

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
