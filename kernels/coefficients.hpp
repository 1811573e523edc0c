#pragma once

#include "kernels/any_field.hpp"
#include "kernels/runs.hpp"

namespace overwave {

/// How a grid's operators are stored: constants for a box, arrays for a curved grid, and with
/// cross terms if its lines are skewed.
enum class GridKind { box, orthogonal, skewed };

/// The rows of the table of coefficients, which has a column for each point of a curved patch.
struct CoefficientRows {
  int dimension;

  KOKKOS_INLINE_FUNCTION constexpr int second(int axis) const { return axis; }
  KOKKOS_INLINE_FUNCTION constexpr int first(int axis) const { return dimension + axis; }
  KOKKOS_INLINE_FUNCTION constexpr int damping(int axis) const { return 2 * dimension + axis; }
  KOKKOS_INLINE_FUNCTION constexpr int volume() const { return 3 * dimension; }
  KOKKOS_INLINE_FUNCTION constexpr int viscosity() const { return 3 * dimension + 1; }
  /// For two different axes.
  KOKKOS_INLINE_FUNCTION constexpr int cross(int k, int l) const { return viscosity() + k + l; }
  constexpr int count(bool skewed) const {
    return viscosity() + 1 + (skewed ? dimension * (dimension - 1) / 2 : 0);
  }
};

template <class Real>
using CoefficientTable = Kokkos::View<Real**, Kokkos::LayoutRight, Space::memory_space>;
template <class Real>
using Coefficients = Kokkos::View<const Real**, Kokkos::LayoutRight, Space::memory_space,
                                  Kokkos::MemoryTraits<Kokkos::Unmanaged>>;

}  // namespace overwave
