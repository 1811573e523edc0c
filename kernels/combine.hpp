// Pointwise sums of fields. Operands are addressed by `in` and the result by `out`. Where the two
// are the same, the result may be one of the operands.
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
template <class From, class To, class Shape>
void copy_points(const Space& space, const BasicIterationSpace<Shape>& nodes, Values<From> u,
                 Values<To> result) {
  for_each_point(
      "overwave::copy_points", space, nodes,
      KOKKOS_LAMBDA(const Row& row, int i) { result(row.out(i)) = static_cast<To>(u(row.in(i))); });
}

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
template <class Real, class Shape>
void subtract_from(const Space& space, const BasicIterationSpace<Shape>& nodes, Input<Real> u,
                   Values<Real> result) {
  for_each_point(
      "overwave::subtract_from", space, nodes, KOKKOS_LAMBDA(const Row& row, int i) {
        result(row.out(i)) = u(row.in(i)) - result(row.out(i));
      });
}

}  // namespace overwave
