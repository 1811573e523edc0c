// The explicit update U(n+1) = 2 U(n) - U(n-1) + K U(n), the paper's (30a), where K is the right
// side of the time scheme. It works in place: `previous` holds U(n-1) on entry and U(n+1) on
// return. With `Keep`, it also leaves W = U(n+1) - U(n-1) in `change`, for the upwind corrections.
#pragma once

#include <type_traits>

#include "kernels/nodes.hpp"
#include "kernels/stencil_loop.hpp"

namespace overwave {

template <int Order>
inline constexpr bool has_square = accuracy_of(Order).time == 4;

/// K u without its constant. `inner` is L_2 u, as an array or as a formula.
template <int Dim, int Order, class C, class U, class Inner>
KOKKOS_FORCEINLINE_FUNCTION auto right_side(const Row& row, const C& c, const U& u,
                                            [[maybe_unused]] const Inner& inner) {
  auto sum = laplacian<Dim, Order>(c, u);
  if constexpr (has_square<Order>)
    sum += row.patch.weights<typename U::Real>().square * laplacian<Dim, 2>(c, inner);
  return sum;
}

/// The levels are addressed by `in`, and `change` by `out`.
template <class Real>
struct StepFields {
  Input<Real> current;
  Values<Real> previous, change;
  Real own_share = 1;  ///< of the term in U(n) itself; with 0 the update is K U(n) - U(n-1)

  template <bool Keep, class Place, class Value>
  KOKKOS_FORCEINLINE_FUNCTION void advance(const Row& row, const Place& i,
                                           Value second_difference) const {
    const Real own = own_share * row.patch.weights<Real>().own;
    const Value before = load(previous.data(), row.in.start, i);
    const Value after = (own * load(current.data(), row.in.start, i) - before) + second_difference;
    store(previous.data(), row.in.start, i, after);
    if (!Keep) return;
    fetch_ahead(change.data(), row.out.start, i);
    store(change.data(), row.out.start, i, after - before);
  }
};

/// `right_side` on a box, multiplied out and summed as own(i) + side(i - 1) + side(i + 1) + far(i)
/// along a row. The first two read the same values, all at i.
template <int Dim, int Order, bool Keep, class Real>
struct BoxUpdate {
  StepFields<Real> u;

  template <class Value>
  struct Column {
    Value own, side;
  };

  template <class Place>
  KOKKOS_FORCEINLINE_FUNCTION auto column(const Row& row, const Place& i) const {
    const PatchWeights<Real>& w = row.patch.weights<Real>();
    const auto round = nodes_of(u.current, row.in, i);
    const auto here = round.value();
    const Real* near = Order == 2 ? w.second : w.along[0];
    const Real centre = Order == 2 ? w.second_centre : w.centre;
    Column<std::decay_t<decltype(here)>> sums{centre * here, near[0] * here};
    OVERWAVE_UNROLL
    for (int k = 1; k < Dim; ++k) {
      const auto pair = both_sides(round, k, 1);
      sums.own += near[k] * pair;
      if (has_square<Order>) sums.side += w.diagonal[k - 1] * pair;
    }
    return sums;
  }

  template <class Place, class Value>
  KOKKOS_FORCEINLINE_FUNCTION void finish(const Row& row, const Place& i, Value own,
                                          Value sides) const {
    const PatchWeights<Real>& w = row.patch.weights<Real>();
    const auto round = nodes_of(u.current, row.in, i);
    OVERWAVE_UNROLL
    for (int m = 1; m < Order / 2; ++m) {
      OVERWAVE_UNROLL
      for (int k = 0; k < Dim; ++k) own += w.along[m][k] * both_sides(round, k, m + 1);
    }
    if (has_square<Order> && Dim == 3) {
      sides += w.diagonal[2] *
               (both_sides(round.moved(2, 1), 1, 1) + both_sides(round.moved(2, -1), 1, 1));
    }
    u.template advance<Keep>(row, i, own + sides);
  }

  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, int i) const {
    finish(row, i, column(row, i).own, column(row, i - 1).side + column(row, i + 1).side);
  }

#ifdef OVERWAVE_HAS_LANES
  /// Each column is summed once, and its neighbours take it from a register. At order 4 in 3D that
  /// makes 16 loads in place of 26.
  auto along(const Row& row, const Lanes& first) const {
    return [this, &row, behind = column(row, first - lane_count<Real>).side,
            here = column(row, first)](const Lanes& i) mutable {
      const auto ahead = column(row, i + lane_count<Real>);
      finish(row, i, here.own, neighbour_lanes(behind, here.side, ahead.side));
      behind = here.side;
      here = ahead;
    };
  }
#endif
};

template <int Dim, GridKind Kind, class Real>
struct CurvedLaplacian {
  Coefficients<Real> table;
  Input<Real> u;
  Values<Real> result;

  template <class Place>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, const Place& i) const {
    const CoefficientsAt<Dim, Kind, Real, Place> c{table, row, i};
    store(result.data(), row.in.start, i, laplacian<Dim, 2>(c, nodes_of(u, row.in, i)));
  }
};

template <int Dim, int Order, GridKind Kind, bool Keep, class Real>
struct CurvedUpdate {
  Coefficients<Real> table;
  Input<Real> inner;
  StepFields<Real> u;

  template <class Place>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, const Place& i) const {
    const CoefficientsAt<Dim, Kind, Real, Place> c{table, row, i};
    OVERWAVE_UNROLL
    for (int n = 0; n < 2 * Dim; ++n)
      fetch_ahead(c.table_row(n), row.table.start, i, 64 * sizeof(Real));
    if (has_square<Order>) fetch_ahead(inner.data(), row.in.moved(0, Dim == 2, Dim == 3).start, i);
    u.template advance<Keep>(
        row, i,
        right_side<Dim, Order>(row, c, nodes_of(u.current, row.in, i), nodes_of(inner, row.in, i)));
  }
};

/// Reads no array of coefficients: 24 bytes a node in double precision.
template <int Dim, int Order, bool Keep, class Real, class Shape>
void advance_box(const Space& space, const BasicIterationSpace<Shape>& nodes,
                 const StepFields<Real>& u) {
  for_each_place<Dim>("overwave::advance_box", space, nodes, BoxUpdate<Dim, Order, Keep, Real>{u},
                      Streams<Real>{u.previous.data(), u.current.data(), Order / 2});
}

/// L_2 u, which `advance_curved` reads one layer beyond its nodes. Both arrays are addressed by
/// `in`.
template <int Dim, GridKind Kind, class Real, class Shape>
void apply_laplacian(const Space& space, const BasicIterationSpace<Shape>& nodes,
                     Coefficients<Real> table, Input<Real> u, Values<Real> result) {
  for_each_place<Dim>("overwave::apply_laplacian", space, nodes,
                      CurvedLaplacian<Dim, Kind, Real>{table, u, result},
                      Streams<Real>{result.data(), u.data(), 1});
}

template <int Dim, int Order, GridKind Kind, bool Keep, class Real, class Shape>
void advance_curved(const Space& space, const BasicIterationSpace<Shape>& nodes,
                    Coefficients<Real> table, Input<Real> inner, const StepFields<Real>& u) {
  for_each_place<Dim>("overwave::advance_curved", space, nodes,
                      CurvedUpdate<Dim, Order, Kind, Keep, Real>{table, inner, u},
                      Streams<Real>{u.previous.data(), u.current.data(), Order / 2});
}

}  // namespace overwave
