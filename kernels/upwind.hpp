#pragma once

#include "kernels/combine.hpp"
#include "kernels/stencil_loop.hpp"
#include "kernels/two_pass/table_rows.hpp"

namespace overwave {

/// `next` is addressed by `out`, and the others by `in`.
template <class Real>
struct UpwindFields {
  Input<Real> change;  ///< W = U(n+1) - U(n-1)
  Values<Real> corrected, next;
};

template <int Dim, int Order, GridKind Kind, bool Again, class Number, bool SelfAdjoint = false>
struct UpwindCorrection {
  using Real = Number;
  static constexpr int radius = halo_width(Order);

  Coefficients<Real> table;
  UpwindFields<Real> u;

  KOKKOS_FORCEINLINE_FUNCTION Streams<Real> streams() const {
    return {u.change.data(), u.next.data(), true};
  }

  template <class Place, class U>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, const Place& i,
                                              const U& change) const {
    decltype(change.value()) loss;
    if constexpr (SelfAdjoint) {
      loss = symmetric_dissipation<Dim, Order>(
          SelfAdjointCoefficients<Dim, Real, Place>{table, row, i}, change);
    } else {
      loss = dissipation<Dim, Order>(
          CoefficientsAt<Dim, Kind, Real, Place>{table, row, row.column(i)}, change);
    }
    const auto corrected = change.value() - loss;
    store(u.next.data(), row.out.start, i, load(u.next.data(), row.out.start, i) - loss);
    if (Again) store(u.corrected.data(), row.in.start, i, corrected);
  }
};

/// One upwind correction, the paper's (24): takes Q W from `next`. With `Again`, it also leaves
/// W - Q W in `corrected`, for the correction that follows.
template <int Dim, int Order, bool Again, class Shape, class Real>
struct Corrections {
  ListsByKind damped;
  BlockList only_read;  ///< where Q is zero, but the next correction reads W
  Coefficients<Real> table;
  UpwindFields<Real> u;

  template <class Visitor>
  KOKKOS_FORCEINLINE_FUNCTION void visit(Visitor& visitor) const {
    visit_kind<GridKind::box>(visitor, damped.box);
    visit_kind<GridKind::orthogonal>(visitor, damped.orthogonal);
    visit_kind<GridKind::skewed>(visitor, damped.skewed);
    if constexpr (Again) visitor(PointTask<Copy<Real, Real>>{only_read, {u.change, u.corrected}});
  }

  template <GridKind Kind, class Visitor>
  KOKKOS_FORCEINLINE_FUNCTION void visit_kind([[maybe_unused]] Visitor& visitor,
                                              [[maybe_unused]] const BlockList& nodes) const {
    if constexpr (has_kernels<Dim, Kind>) {
      visitor(StencilTask<Dim, Shape,
                          UpwindCorrection<Dim, order_of_kind<Order, Kind>, Kind, Again, Real>>{
          nodes, {table, u}});
    }
  }

  void run(const Space& space) const {
    launch_list<Shape>("overwave::correct_upwind", space, *this);
  }
};

/// The same on self-adjoint grids. It has a launch of its own, which spares the others' registers.
template <int Dim, int Order, bool Again, class Real>
void correct_self_adjoint(const Space& space, const BlockList& nodes, Coefficients<Real> table,
                          const UpwindFields<Real>& u) {
  using Correction = UpwindCorrection<Dim, Order, GridKind::orthogonal, Again, Real, true>;
  launch("overwave::correct_self_adjoint", space,
         StencilTask<Dim, NativeShape, Correction>{nodes, {table, u}});
}

}  // namespace overwave
