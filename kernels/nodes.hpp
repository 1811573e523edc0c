// How the formulas of core/stencils.hpp see the arrays of a kernel.
#pragma once

#include "core/stencils.hpp"
#include "kernels/any_field.hpp"
#include "kernels/iteration_space.hpp"
#include "kernels/lanes.hpp"

namespace overwave {

/// An array round the node at place `i` of a row.
template <class Number, class Place>
struct Nodes {
  using Real = Number;
  const Real* array;
  int row, stride1, stride2;
  Place i;

  KOKKOS_FORCEINLINE_FUNCTION Nodes moved(int axis, int by) const {
    if (axis == 0) return {array, row, stride1, stride2, i + by};
    return {array, row + by * (axis == 1 ? stride1 : stride2), stride1, stride2, i};
  }
  KOKKOS_FORCEINLINE_FUNCTION auto value() const { return load(array, row, i); }
};

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION auto nodes_at(const Real* array, const Address& row, int i) {
  return Nodes<Real, int>{array, row.start, row.stride[0], row.stride[1], i};
}

#ifdef OVERWAVE_HAS_LANES
/// The same round a register of nodes.
template <class Number>
struct Nodes<Number, Lanes> {
  using Real = Number;
  const Real* centre;
  std::ptrdiff_t offset, stride1, stride2;
  int shift;

  KOKKOS_FORCEINLINE_FUNCTION Nodes moved(int axis, int by) const {
    if (axis == 0) return {centre, offset, stride1, stride2, shift + by};
    return {centre, offset + by * (axis == 1 ? stride1 : stride2), stride1, stride2, shift};
  }
  KOKKOS_FORCEINLINE_FUNCTION auto value() const {
    return load(centre + offset, 0, Lanes{0, 0, shift});
  }
};

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION auto nodes_at(const Real* array, const Address& row, const Lanes& i) {
  return Nodes<Real, Lanes>{opaque(array + row.start + i.first), 0, row.stride[0], row.stride[1],
                            i.shift};
}
#endif

template <class View, class Place>
KOKKOS_FORCEINLINE_FUNCTION auto nodes_of(const View& array, const Address& row, const Place& i) {
  return nodes_at(array.data(), row, i);
}

/// The rows of the table of coefficients, which has a column for each node of a curved patch.
struct CoefficientRows {
  int dimension;

  KOKKOS_INLINE_FUNCTION constexpr int second(int axis) const { return axis; }
  KOKKOS_INLINE_FUNCTION constexpr int first(int axis) const { return dimension + axis; }
  KOKKOS_INLINE_FUNCTION constexpr int damping(int axis) const { return 2 * dimension + axis; }
  KOKKOS_INLINE_FUNCTION constexpr int volume() const { return 3 * dimension; }
  KOKKOS_INLINE_FUNCTION constexpr int viscosity() const { return 3 * dimension + 1; }
  /// For two different axes.
  KOKKOS_INLINE_FUNCTION constexpr int cross(int k, int l) const { return viscosity() + k + l; }

  // A self-adjoint grid has other numbers in the rows of the paper's stencils, and a few more rows.
  // Its `damping` and `viscous` hold the weights of `symmetric_dissipation`.
  KOKKOS_INLINE_FUNCTION constexpr int pairs() const { return dimension * (dimension - 1) / 2; }
  KOKKOS_INLINE_FUNCTION constexpr int inverse_mass() const { return viscosity(); }
  KOKKOS_INLINE_FUNCTION constexpr int viscous(int axis) const {
    return viscosity() + 1 + pairs() + axis;
  }
  KOKKOS_INLINE_FUNCTION constexpr int flux(int k, int l) const {
    return k == l ? first(k) : viscous(dimension) + k + l - 1;
  }

  constexpr int count(bool skewed, bool self_adjoint = false) const {
    return (self_adjoint ? viscous(dimension) : viscosity() + 1) + (skewed ? pairs() : 0);
  }
};

template <class Real>
using Coefficients = Kokkos::View<const Real**, Kokkos::LayoutRight, Space::memory_space,
                                  Kokkos::MemoryTraits<Kokkos::Unmanaged>>;

template <int Dim, GridKind Kind>
inline constexpr bool has_kernels = Dim > 1 || Kind != GridKind::skewed;

/// The order on a kind of grid, if boxes have `Order`.
template <int Order, GridKind Kind>
inline constexpr int order_of_kind = Kind == GridKind::box ? Order : curved_order<Order>;

/// Three sets of nodes, by the `GridKind` that their kernels are for.
struct ListsByKind {
  BlockList box, orthogonal, skewed;
};

/// The coefficients at the same place: a box's constants, or a curved grid's from the table.
template <int Dim, GridKind Kind, class Real, class Place>
struct CoefficientsAt {
  static constexpr bool curved = Kind != GridKind::box;
  static constexpr bool has_first = curved, has_viscosity = curved,
                        has_cross = Kind == GridKind::skewed;
  const Coefficients<Real>& table;
  const Row& row;
  Place i;

  KOKKOS_FORCEINLINE_FUNCTION const Real* table_row(int n) const {
    return table.data() + n * table.extent(1);
  }

  template <class Constant = Real>
  KOKKOS_FORCEINLINE_FUNCTION auto entry([[maybe_unused]] int n,
                                         [[maybe_unused]] Constant on_box = 0) const {
    if constexpr (curved) {
      if constexpr (std::is_integral_v<Place>) {
        return load(table_row(n), row.table.start, i);
      } else {
        return load(opaque(table.data() + row.table.start + i.first) + n * table.extent(1), 0,
                    Place{});
      }
    } else {
      return on_box;
    }
  }

  KOKKOS_FORCEINLINE_FUNCTION auto second(int k) const {
    return entry(CoefficientRows{Dim}.second(k), row.patch.weights<Real>().second[k]);
  }
  KOKKOS_FORCEINLINE_FUNCTION auto damping(int k) const {
    return entry(CoefficientRows{Dim}.damping(k), row.patch.weights<Real>().damping[k]);
  }
  KOKKOS_FORCEINLINE_FUNCTION auto volume() const {
    return entry(CoefficientRows{Dim}.volume(), row.patch.volume);
  }
  KOKKOS_FORCEINLINE_FUNCTION auto first(int k) const {
    return entry(CoefficientRows{Dim}.first(k));
  }
  KOKKOS_FORCEINLINE_FUNCTION auto cross(int k, int l) const {
    return entry(CoefficientRows{Dim}.cross(k, l));
  }
  KOKKOS_FORCEINLINE_FUNCTION auto viscosity() const {
    return entry(CoefficientRows{Dim}.viscosity());
  }

  template <class Value>
  KOKKOS_FORCEINLINE_FUNCTION static Value scaled(Value sum) {
    return sum;
  }
};

}  // namespace overwave
