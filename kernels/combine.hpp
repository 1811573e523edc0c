// Pointwise sums of fields. The result may be one of the operands.
#pragma once

#include "kernels/loops.hpp"

namespace overwave {

template <class Shape>
void set_zero(const Space& space, const BasicRuns<Shape>& runs, Field result) {
  for_each_point(
      "overwave::set_zero", space, runs,
      KOKKOS_LAMBDA(int at, const PatchInfo&) { result(at) = 0; });
}

template <class Shape>
void copy_points(const Space& space, const BasicRuns<Shape>& runs, ConstField u, Field result) {
  for_each_point(
      "overwave::copy_points", space, runs,
      KOKKOS_LAMBDA(int at, const PatchInfo&) { result(at) = u(at); });
}

/// result = a u + b v
template <class Shape>
void combine(const Space& space, const BasicRuns<Shape>& runs, double a, ConstField u, double b,
             ConstField v, Field result) {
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
