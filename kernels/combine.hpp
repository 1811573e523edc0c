// Copies and pointwise sums of fields. Operands are addressed by `in` and the result by `out`.
// Where the two are the same, the result may be one of the operands.
#pragma once

#include "kernels/any_field.hpp"
#include "kernels/loops.hpp"

namespace overwave {

template <class Real, class Shape>
void set_zero(const Space& space, const BasicIterationSpace<Shape>& nodes, Values<Real> result) {
  for_each_point(
      "overwave::set_zero", space, nodes,
      KOKKOS_LAMBDA(const Row& row, int i) { result(row.out(i)) = 0; });
}

/// From either precision to either.
template <class From, class To>
struct Copy {
  Input<From> u;
  Values<To> result;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, int i) const {
    result(row.out(i)) = static_cast<To>(u(row.in(i)));
  }
};

/// result = a u + b v
template <class Real, class Shape>
void combine(const Space& space, const BasicIterationSpace<Shape>& nodes, Real a, Input<Real> u,
             Real b, Input<Real> v, Values<Real> result) {
  for_each_point(
      "overwave::combine", space, nodes, KOKKOS_LAMBDA(const Row& row, int i) {
        result(row.out(i)) = a * u(row.in(i)) + b * v(row.in(i));
      });
}

/// result = u - result
template <class Real>
struct SubtractFrom {
  Input<Real> u;
  Values<Real> result;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, int i) const {
    result(row.out(i)) = u(row.in(i)) - result(row.out(i));
  }
};

struct StridedBox {
  int start;
  int extent[3];
  int stride[2];  ///< of axes 1 and 2

  /// The box is copied a piece at a time: a row on a CPU, a point on a GPU.
  KOKKOS_INLINE_FUNCTION int piece() const { return runs_on_host ? extent[0] : 1; }

  KOKKOS_INLINE_FUNCTION int slot(int packed) const {
    const int row = packed / extent[0];
    return start + packed % extent[0] + row % extent[1] * stride[0] + row / extent[1] * stride[1];
  }
};

template <class Real>
void pack_box(const Space& space, const StridedBox& box, Values<Real> u, Field packed) {
  for_each_index(
      "overwave::pack_box", space, packed.size() / box.piece(), KOKKOS_LAMBDA(int n) {
        const int slot = box.slot(n * box.piece());
        for (int i = 0; i < box.piece(); ++i) packed(n * box.piece() + i) = u(slot + i);
      });
}

template <class Real>
void unpack_box(const Space& space, const StridedBox& box, ConstField packed, Values<Real> u) {
  for_each_index(
      "overwave::unpack_box", space, packed.size() / box.piece(), KOKKOS_LAMBDA(int n) {
        const int slot = box.slot(n * box.piece());
        for (int i = 0; i < box.piece(); ++i)
          u(slot + i) = static_cast<Real>(packed(n * box.piece() + i));
      });
}

}  // namespace overwave
