// The explicit update U(n+1) = 2 U(n) - U(n-1) + (L + fourth * L2 L2) U(n), with (c dt)^2 in L.
// It works in place: `previous` holds U(n-1) on entry and U(n+1) on return.
#pragma once

#include "kernels/coefficients.hpp"
#include "kernels/differences.hpp"
#include "kernels/loops.hpp"

namespace overwave {

/// 2 u + (L + fourth * L2 L2) u on a box, multiplied out. The weights are the same along a run, so
/// they leave the loop.
template <int Dim, int Order>
KOKKOS_FORCEINLINE_FUNCTION double box_update(const ConstField& u, int at, const PatchInfo& patch) {
  const double* s = patch.second;
  const double sum = s[0] + (Dim > 1 ? s[1] : 0) + (Dim > 2 ? s[2] : 0);
  if (Order == 2) {
    double value = (2 - 2 * sum) * u(at);
    OVERWAVE_UNROLL
    for (int k = 0; k < Dim; ++k) value += s[k] * both_sides(u, at, patch.step(k));
    return value;
  }
  const double f = patch.fourth;
  const double squares = s[0] * s[0] + (Dim > 1 ? s[1] * s[1] : 0) + (Dim > 2 ? s[2] * s[2] : 0);
  double value = (2 - 2.5 * sum + f * (4 * sum * sum + 2 * squares)) * u(at);
  OVERWAVE_UNROLL
  for (int k = 0; k < Dim; ++k) {
    const int along = patch.step(k);
    value += (s[k] * (4.0 / 3 - 4 * f * sum)) * both_sides(u, at, along) +
             (s[k] * (f * s[k] - 1.0 / 12)) * both_sides(u, at, 2 * along);
    OVERWAVE_UNROLL
    for (int l = 0; l < k; ++l) {
      value += (2 * f * s[k] * s[l]) * (both_sides(u, at + along, patch.step(l)) +
                                        both_sides(u, at - along, patch.step(l)));
    }
  }
  return value;
}

template <int Dim, int Order, bool Skewed>
KOKKOS_FORCEINLINE_FUNCTION double curved_laplacian(const Coefficients& c, const ConstField& u,
                                                    int at, const PatchInfo& patch) {
  constexpr CoefficientRows row{Dim};
  const int column = at + patch.shift;
  double value = 0;
  OVERWAVE_UNROLL
  for (int k = 0; k < Dim; ++k) {
    value += c(row.second(k), column) * second_difference<Order>(u, at, patch.step(k)) +
             c(row.first(k), column) * first_difference<Order>(u, at, patch.step(k));
    OVERWAVE_UNROLL
    for (int l = 0; l < (Skewed ? k : 0); ++l) {
      value +=
          c(row.cross(k, l), column) * mixed_difference<Order>(u, at, patch.step(l), patch.step(k));
    }
  }
  return value;
}

/// Reads no coefficient array: 24 bytes a point.
template <int Dim, int Order, class Shape>
void advance_box(const Space& space, const BasicRuns<Shape>& runs, ConstField current,
                 Field previous) {
  for_each_point("overwave::advance_box", space, runs,
                 KOKKOS_LAMBDA(int at, const PatchInfo& patch) {
                   previous(at) = box_update<Dim, Order>(current, at, patch) - previous(at);
                 },
                 {previous.data(), current.data(), Dim - 1, Order / 2});
}

/// L2 u, which the fourth-order update of a curved grid needs one layer beyond its points.
template <int Dim, bool Skewed, class Shape>
void apply_laplacian(const Space& space, const BasicRuns<Shape>& runs, Coefficients c, ConstField u,
                     Field laplacian) {
  for_each_point(
      "overwave::apply_laplacian", space, runs, KOKKOS_LAMBDA(int at, const PatchInfo& patch) {
        laplacian(at) = curved_laplacian<Dim, 2, Skewed>(c, u, at, patch);
      });
}

template <int Dim, int Order, bool Skewed, class Shape>
void advance_curved(const Space& space, const BasicRuns<Shape>& runs, Coefficients c,
                    ConstField current, ConstField laplacian, Field previous) {
  for_each_point(
      "overwave::advance_curved", space, runs, KOKKOS_LAMBDA(int at, const PatchInfo& patch) {
        double change = curved_laplacian<Dim, Order, Skewed>(c, current, at, patch);
        if (Order == 4) {
          change += patch.fourth * curved_laplacian<Dim, 2, Skewed>(c, laplacian, at, patch);
        }
        previous(at) = 2 * current(at) - previous(at) + change;
      });
}

}  // namespace overwave
