// The explicit update U(n+1) = 2 U(n) - U(n-1) + (L + fourth * L2 L2) U(n), with (c dt)^2 in L.
// It works in place: `previous` holds U(n-1) on entry and U(n+1) on return. With `Keep`, it also
// leaves W = U(n+1) - U(n-1) in `change`, for the upwind corrections.
#pragma once

#include "kernels/coefficients.hpp"
#include "kernels/differences.hpp"
#include "kernels/loops.hpp"

namespace overwave {

template <class Real>
struct StepFields {
  Input<Real> current;
  Values<Real> previous, change;

  template <bool Keep>
  KOKKOS_FORCEINLINE_FUNCTION void advance(int at, Real second_difference) const {
    const Real before = previous(at);
    const Real after = (2 * current(at) - before) + second_difference;
    previous(at) = after;
    if (Keep) change(at) = after - before;
  }
};

/// (L + fourth * L2 L2) u on a box. The weights are the same along a run, so they leave the loop.
template <int Dim, int Order, class Real>
KOKKOS_FORCEINLINE_FUNCTION Real box_operator(const Values<const Real>& u, int at,
                                              const PatchInfo& patch) {
  const PatchWeights<Real>& w = patch.weights<Real>();
  Real value = w.centre * u(at);
  OVERWAVE_UNROLL
  for (int k = 0; k < Dim; ++k) {
    const int along = patch.step(k);
    value += w.near[k] * both_sides(u, at, along);
    if (Order == 4) value += w.far[k] * both_sides(u, at, 2 * along);
    OVERWAVE_UNROLL
    for (int l = 0; l < (Order == 4 ? k : 0); ++l) {
      value += w.diagonal[k + l - 1] * (both_sides(u, at + along, patch.step(l)) +
                                        both_sides(u, at - along, patch.step(l)));
    }
  }
  return value;
}

template <int Dim, int Order, bool Skewed, class Real>
KOKKOS_FORCEINLINE_FUNCTION Real curved_laplacian(const Coefficients<Real>& c,
                                                  const Values<const Real>& u, int at,
                                                  const PatchInfo& patch) {
  constexpr CoefficientRows row{Dim};
  const int column = at + patch.shift;
  Real value = 0;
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

/// Reads no coefficient array: 24 bytes a point in double precision.
template <int Dim, int Order, bool Keep, class Real, class Shape>
void advance_box(const Space& space, const BasicRuns<Shape>& runs, const StepFields<Real>& u) {
  for_each_point(
      "overwave::advance_box", space, runs,
      KOKKOS_LAMBDA(int at, const PatchInfo& patch) {
        u.template advance<Keep>(at, box_operator<Dim, Order>(u.current, at, patch));
      },
      Streams<Real>{u.previous.data(), u.current.data(), Dim - 1, Order / 2});
}

/// L2 u, which the fourth-order update of a curved grid needs one layer beyond its points.
template <int Dim, bool Skewed, class Real, class Shape>
void apply_laplacian(const Space& space, const BasicRuns<Shape>& runs, Coefficients<Real> c,
                     Input<Real> u, Values<Real> laplacian) {
  for_each_point(
      "overwave::apply_laplacian", space, runs, KOKKOS_LAMBDA(int at, const PatchInfo& patch) {
        laplacian(at) = curved_laplacian<Dim, 2, Skewed>(c, u, at, patch);
      });
}

template <int Dim, int Order, bool Skewed, bool Keep, class Real, class Shape>
void advance_curved(const Space& space, const BasicRuns<Shape>& runs, Coefficients<Real> c,
                    Input<Real> laplacian, const StepFields<Real>& u) {
  for_each_point(
      "overwave::advance_curved", space, runs, KOKKOS_LAMBDA(int at, const PatchInfo& patch) {
        Real sum = curved_laplacian<Dim, Order, Skewed>(c, u.current, at, patch);
        if (Order == 4) {
          sum += patch.weights<Real>().fourth *
                 curved_laplacian<Dim, 2, Skewed>(c, laplacian, at, patch);
        }
        u.template advance<Keep>(at, sum);
      });
}

}  // namespace overwave
