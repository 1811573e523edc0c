#pragma once

#include "kernels/nodes.hpp"

namespace overwave {

/// A row of the table of coefficients as a grid function, round a place.
template <class Real, class Place>
struct TableNodes {
  const Real* at;
  const Row& row;
  Place i;

  KOKKOS_FORCEINLINE_FUNCTION TableNodes moved(int axis, int by) const {
    return {at + (axis == 0 ? by & row.column_mask : by * row.table.stride[axis - 1]), row, i};
  }
  KOKKOS_FORCEINLINE_FUNCTION auto value() const { return load(at, 0, i); }
};

/// What a self-adjoint grid's stencils read of the table, round the place of a node.
template <int Dim, class Real, class Place>
struct SelfAdjointCoefficients {
  const Coefficients<Real>& table;
  const Row& row;
  Place i;

  KOKKOS_FORCEINLINE_FUNCTION TableNodes<Real, Place> of(int n) const {
    return {table.data() + n * table.extent(1) + row.table.start, row, row.column(i)};
  }
  KOKKOS_FORCEINLINE_FUNCTION auto flux(int k, int l) const {
    return of(CoefficientRows{Dim}.flux(k, l));
  }
  KOKKOS_FORCEINLINE_FUNCTION auto damping(int k) const {
    return of(CoefficientRows{Dim}.damping(k));
  }
  KOKKOS_FORCEINLINE_FUNCTION auto viscous(int k) const {
    return of(CoefficientRows{Dim}.viscous(k));
  }
  KOKKOS_FORCEINLINE_FUNCTION auto inverse_mass() const {
    return of(CoefficientRows{Dim}.inverse_mass()).value();
  }
};

}  // namespace overwave
