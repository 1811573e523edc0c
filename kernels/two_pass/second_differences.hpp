// Moves between the time levels and the second differences U(n+1) - 2 U(n) + U(n-1) of a band,
// which are always doubles.
#pragma once

#include "kernels/loops.hpp"

namespace overwave {

/// extrapolated = 2 U(n) - U(n-1). The levels are addressed by `in`.
template <class Real>
struct Extrapolate {
  const Real* current;
  const Real* previous;
  double* extrapolated;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, int i) const {
    extrapolated[row.out(i)] = 2.0 * current[row.in(i)] - previous[row.in(i)];
  }
};

/// Sets two fields to the second difference. `next` is addressed by `in`.
template <class Real>
struct TakeDifference {
  const Real* next;
  const double* extrapolated;
  double *first, *second;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, int i) const {
    first[row.out(i)] = second[row.out(i)] = next[row.in(i)] - extrapolated[row.out(i)];
  }
};

/// The reverse. `next` is addressed by `out`.
template <class Real>
struct AddDifference {
  const double *extrapolated, *difference;
  Real* next;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, int i) const {
    next[row.out(i)] = static_cast<Real>(extrapolated[row.in(i)] + difference[row.in(i)]);
  }
};

/// result += share u, where `u` is addressed by `in`.
struct AddShare {
  double share;
  const double* u;
  double* result;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, int i) const {
    result[row.out(i)] += share * u[row.in(i)];
  }
};

}  // namespace overwave
