#pragma once

#include "kernels/nodes.hpp"
#include "kernels/stencil_loop.hpp"

namespace overwave {

/// `next` is addressed by `out`, and the others by `in`.
template <class Real>
struct UpwindFields {
  Input<Real> change;  ///< W = U(n+1) - U(n-1)
  Values<Real> corrected, next;
};

template <int Dim, int Order, GridKind Kind, bool Again, class Real>
struct UpwindCorrection {
  Coefficients<Real> table;
  UpwindFields<Real> u;

  template <class Place>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, const Place& i) const {
    const auto change = nodes_of(u.change, row.in, i);
    const auto loss =
        dissipation<Dim, Order>(CoefficientsAt<Dim, Kind, Real, Place>{table, row, i}, change);
    const auto corrected = change.value() - loss;
    store(u.next.data(), row.out.start, i, load(u.next.data(), row.out.start, i) - loss);
    if (Again) store(u.corrected.data(), row.in.start, i, corrected);
  }
};

/// One upwind correction, the paper's (24): takes Q W from `next`. With `Again`, it also leaves
/// W - Q W in `corrected`, for the correction that follows.
template <int Dim, int Order, GridKind Kind, bool Again, class Real, class Shape>
void correct_upwind(const Space& space, const BasicIterationSpace<Shape>& nodes,
                    Coefficients<Real> table, const UpwindFields<Real>& u) {
  for_each_place<Dim>("overwave::correct_upwind", space, nodes,
                      UpwindCorrection<Dim, Order, Kind, Again, Real>{table, u},
                      Streams<Real>{u.next.data(), u.change.data(), halo_width(Order), true});
}

}  // namespace overwave
