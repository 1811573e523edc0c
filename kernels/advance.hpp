// The explicit update U(n+1) = 2 U(n) - U(n-1) + K U(n), the paper's (30a), where K is the right
// side of the time scheme. It works in place: `previous` holds U(n-1) on entry and U(n+1) on
// return. With `Keep`, it also leaves W = U(n+1) - U(n-1) in `change`, for the upwind corrections.
#pragma once

#include <type_traits>

#include "kernels/stencil_loop.hpp"

namespace overwave {

template <int Order>
inline constexpr bool has_square = accuracy_of(Order).time == 4;

/// Whether a box's update can be multiplied out. L_4 L_4 would read too many nodes.
template <int Order>
inline constexpr bool in_one_pass = inner_order<Order> == 2;

/// K u without its constant. `inner` is L_q u, as an array or as a formula.
template <int Dim, int Order, class C, class U, class Inner>
KOKKOS_FORCEINLINE_FUNCTION auto right_side(const Row& row, const C& c, const U& u,
                                            [[maybe_unused]] const Inner& inner) {
  auto sum = laplacian<Dim, Order>(c, u);
  if constexpr (has_square<Order>)
    sum +=
        row.patch.weights<typename U::Real>().square * laplacian<Dim, inner_order<Order>>(c, inner);
  return sum;
}

/// The levels are addressed by `in`, and `change` by `out`.
template <class Real>
struct StepFields {
  Input<Real> current;
  Values<Real> previous, change;
  Real own_share = 1;  ///< of the term in U(n) itself; with 0 the update is K U(n) - U(n-1)
  PeakArrays peaks{};  ///< if set, they take U(n) and U(n+1)

  KOKKOS_FORCEINLINE_FUNCTION Streams<Real> streams() const {
    return {current.data(), previous.data(), false, peaks};
  }

  template <bool Keep, class Place, class Value>
  KOKKOS_FORCEINLINE_FUNCTION void advance(const Row& row, const Place& i, Value now,
                                           Value second_difference) const {
    const Real own = own_share * row.patch.weights<Real>().own;
    const Value before = load(previous.data(), row.in.start, i);
    const Value after = (own * now - before) + second_difference;
    store(previous.data(), row.in.start, i, after);
    if constexpr (!Keep && std::is_integral_v<Place>) {
      if (peaks.peak != nullptr) peaks.raise(row.in(i), after, now);
    }
    if (!Keep) return;
    fetch_ahead(change.data(), row.out.start, i);
    store(change.data(), row.out.start, i, after - before);
  }
};

/// `right_side` on a box, multiplied out and summed as own(i) + side(i - 1) + side(i + 1) + far(i)
/// along a row. The first two read the same values, all at i.
///
/// It reads no array of coefficients: 24 bytes a node in double precision.
template <int Dim, int Order, bool Keep, class Number>
struct BoxUpdate {
  using Real = Number;
  static constexpr int radius = Order / 2;

  StepFields<Real> u;

  template <class Value>
  struct Column {
    Value own, side;
  };

  KOKKOS_FORCEINLINE_FUNCTION Streams<Real> streams() const { return u.streams(); }

  template <class U>
  KOKKOS_FORCEINLINE_FUNCTION static auto column(const Row& row, const U& round) {
    const PatchWeights<Real>& w = row.patch.weights<Real>();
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

  template <class Place, class U, class Value>
  KOKKOS_FORCEINLINE_FUNCTION void finish(const Row& row, const Place& i, const U& round, Value own,
                                          Value sides) const {
    const PatchWeights<Real>& w = row.patch.weights<Real>();
    OVERWAVE_UNROLL
    for (int k = 0; k < (Order > 2 ? Dim : 0); ++k) own += w.along[1][k] * both_sides(round, k, 2);
    if (has_square<Order> && Dim == 3) {
      sides += w.diagonal[2] *
               (both_sides(round.moved(2, 1), 1, 1) + both_sides(round.moved(2, -1), 1, 1));
    }
    u.template advance<Keep>(row, i, round.value(), own + sides);
  }

  template <class U>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, int i, const U& round) const {
    finish(row, i, round, column(row, round).own,
           column(row, round.moved(0, -1)).side + column(row, round.moved(0, 1)).side);
  }

#ifdef OVERWAVE_HAS_LANES
  /// Each column is summed once, and its neighbours take it from a register. At order 4 in 3D that
  /// makes 16 loads in place of 26.
  auto along(const Row& row, const Lanes& first) const {
    const auto start = nodes_of(u.current, row.in, first);
    return [this, &row, behind = column(row, start.moved(0, -lane_count<Real>)).side,
            here = column(row, start)](const Lanes& i) mutable {
      const auto round = nodes_of(u.current, row.in, i);
      const auto ahead = column(row, round.moved(0, lane_count<Real>));
      finish(row, i, round, here.own, neighbour_lanes(behind, here.side, ahead.side));
      behind = here.side;
      here = ahead;
    };
  }
#endif
};

template <int Dim, GridKind Kind, class Number>
struct CurvedLaplacian {
  using Real = Number;
  static constexpr int radius = 1;

  Coefficients<Real> table;
  Input<Real> u;
  Values<Real> result;

  KOKKOS_FORCEINLINE_FUNCTION Streams<Real> streams() const { return {u.data(), result.data()}; }

  template <class Place, class U>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, const Place& i,
                                              const U& round) const {
    const CoefficientsAt<Dim, Kind, Real, Place> c{table, row, row.column(i)};
    store(result.data(), row.in.start, i, laplacian<Dim, 2>(c, round));
  }
};

template <int Dim, int Order, GridKind Kind, bool Keep, class Number>
struct CurvedUpdate {
  using Real = Number;
  static constexpr int radius = Order / 2;

  Coefficients<Real> table;
  Input<Real> inner;
  StepFields<Real> u;

  KOKKOS_FORCEINLINE_FUNCTION Streams<Real> streams() const { return u.streams(); }

  template <class Place, class U>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, const Place& i,
                                              const U& round) const {
    const CoefficientsAt<Dim, Kind, Real, Place> c{table, row, row.column(i)};
    OVERWAVE_UNROLL
    for (int n = 0; n < 2 * Dim; ++n)
      fetch_ahead(c.table_row(n), row.table.start, c.i, 64 * sizeof(Real));
    if (has_square<Order>) fetch_ahead(inner.data(), row.in.moved(0, Dim == 2, Dim == 3).start, i);
    u.template advance<Keep>(row, i, round.value(),
                             right_side<Dim, Order>(row, c, round, nodes_of(inner, row.in, i)));
  }
};

/// L_2 u on curved grids, which their update reads one layer beyond its nodes. Both arrays are
/// addressed by `in`.
template <int Dim, class Shape = NativeShape, class Real>
void apply_laplacian(const Space& space, const ListsByKind& nodes, Coefficients<Real> table,
                     Input<Real> u, Values<Real> result) {
  using Orthogonal = StencilTask<Dim, Shape, CurvedLaplacian<Dim, GridKind::orthogonal, Real>>;
  using Skewed = StencilTask<Dim, Shape, CurvedLaplacian<Dim, GridKind::skewed, Real>>;
  launch<Shape>("overwave::apply_laplacian", space,
                Orthogonal{nodes.orthogonal, {table, u, result}},
                Skewed{nodes.skewed, {table, u, result}});
}

/// The explicit update of each kind of grid, at points that leave W and at points that do not.
template <int Dim, int Order, class Shape, class Real>
struct Updates {
  static_assert(in_one_pass<Order>);

  /// The bulk of a 3D box has a launch of its own. On a GPU it would otherwise be given as many
  /// registers as a curved grid needs, and run too few teams at once.
  static constexpr bool bulk_apart = Dim == 3;
  using Bulk = StencilTask<Dim, Shape, BoxUpdate<Dim, Order, false, Real>>;

  ListsByKind plain, keeping;
  Coefficients<Real> table;
  Input<Real> inner;  ///< from `apply_laplacian`
  StepFields<Real> u;

  template <class Visitor>
  KOKKOS_FORCEINLINE_FUNCTION void visit(Visitor& visitor) const {
    if constexpr (!bulk_apart) visitor(Bulk{plain.box, {u}});
    visitor(StencilTask<Dim, Shape, BoxUpdate<Dim, Order, true, Real>>{keeping.box, {u}});
    visit_curved<GridKind::orthogonal>(visitor, plain.orthogonal, keeping.orthogonal);
    visit_curved<GridKind::skewed>(visitor, plain.skewed, keeping.skewed);
  }

  template <GridKind Kind, class Visitor>
  KOKKOS_FORCEINLINE_FUNCTION void visit_curved([[maybe_unused]] Visitor& visitor,
                                                [[maybe_unused]] const BlockList& others,
                                                [[maybe_unused]] const BlockList& kept) const {
    if constexpr (has_kernels<Dim, Kind>) {
      visitor(StencilTask<Dim, Shape, CurvedUpdate<Dim, Order, Kind, false, Real>>{
          others, {table, inner, u}});
      visitor(StencilTask<Dim, Shape, CurvedUpdate<Dim, Order, Kind, true, Real>>{
          kept, {table, inner, u}});
    }
  }

  void run(const Space& space) const {
    if constexpr (bulk_apart) launch<Shape>("overwave::advance_box", space, Bulk{plain.box, {u}});
    launch_list<Shape>("overwave::advance", space, *this);
  }
};

}  // namespace overwave
