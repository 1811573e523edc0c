// Pointwise sums of fields. The result may be one of the operands.
#pragma once

#include "kernels/any_field.hpp"
#include "kernels/loops.hpp"

namespace overwave {

template <class Real, class Shape>
void set_zero(const Space& space, const BasicRuns<Shape>& runs, Values<Real> result) {
  for_each_point(
      "overwave::set_zero", space, runs,
      KOKKOS_LAMBDA(int at, const PatchInfo&) { result(at) = 0; });
}

/// From either precision to either.
template <class From, class To, class Shape>
void copy_points(const Space& space, const BasicRuns<Shape>& runs, Values<From> u,
                 Values<To> result) {
  for_each_point(
      "overwave::copy_points", space, runs,
      KOKKOS_LAMBDA(int at, const PatchInfo&) { result(at) = static_cast<To>(u(at)); });
}

/// result = a u + b v
template <class Real, class Shape>
void combine(const Space& space, const BasicRuns<Shape>& runs, Real a, Input<Real> u, Real b,
             Input<Real> v, Values<Real> result) {
  for_each_point(
      "overwave::combine", space, runs,
      KOKKOS_LAMBDA(int at, const PatchInfo&) { result(at) = a * u(at) + b * v(at); });
}

/// result = next - 2 current + previous
template <class Shape>
void second_time_difference(const Space& space, const BasicRuns<Shape>& runs, ConstField next,
                            ConstField current, ConstField previous, Field result) {
  for_each_point(
      "overwave::second_time_difference", space, runs, KOKKOS_LAMBDA(int at, const PatchInfo&) {
        result(at) = next(at) - 2 * current(at) + previous(at);
      });
}

}  // namespace overwave
