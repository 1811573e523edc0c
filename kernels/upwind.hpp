#pragma once

#include "kernels/advance.hpp"

namespace overwave {

template <class Real>
struct UpwindFields {
  Input<Real> change;  ///< W = U(n+1) - U(n-1)
  Values<Real> corrected, next;
};

template <int Dim, int Order, GridKind Kind, bool Again, class Real>
struct UpwindCorrection {
  Coefficients<Real> c;
  UpwindFields<Real> u;

  template <class At>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(At at, const PatchInfo& patch) const {
    constexpr CoefficientRows row{Dim};
    const At column = at + patch.shift;
    decltype(load(u.change, at)) damping{};
    if (Kind != GridKind::box) {
      damping = -load(c, row.viscosity(), column) *
                curved_laplacian<Dim, 2, Kind == GridKind::skewed>(c, u.change, at, patch);
    }
    OVERWAVE_UNROLL
    for (int k = 0; k < Dim; ++k) {
      const auto difference = upwind_difference<Order>(u.change, at, patch.step(k));
      damping += Kind == GridKind::box ? patch.weights<Real>().damping[k] * difference
                                       : load(c, row.damping(k), column) * difference;
    }
    const auto corrected = load(u.change, at) - damping;
    store(u.next, at, load(u.next, at) - damping);
    if (Again) store(u.corrected, at, corrected);
  }
};

/// One upwind correction: takes D W from `next`. With `Again`, it also leaves W - D W in
/// `corrected`, for the correction that follows.
template <int Dim, int Order, GridKind Kind, bool Again, class Real, class Shape>
void correct_upwind(const Space& space, const BasicRuns<Shape>& runs, Coefficients<Real> c,
                    const UpwindFields<Real>& u) {
  for_each_position<Dim>("overwave::correct_upwind", space, runs,
                         UpwindCorrection<Dim, Order, Kind, Again, Real>{c, u},
                         Streams<Real>{u.next.data(), u.change.data(), Order / 2 + 1});
}

}  // namespace overwave
