// The boxes that `BoxUpdate` cannot take: those of order 8, and those whose weights vary, by an
// array of speeds or from line to line in supergrid layers.
#pragma once

#include "kernels/advance.hpp"

namespace overwave {

/// The rows of the table of lines, which has a column for each line of a patch along each axis.
/// `damping` is the first of four, for the nodes -2, -1, 1 and 2 lines away.
struct LineRows {
  enum : int { second = 0, first = 1, damping = 2, count = 6 };
};

template <class Real>
struct MediumViews {
  Coefficients<Real> lines;
  Input<Real> squared_speed;  ///< relative, in the slots of the time levels; empty if it is 1
};

/// The coefficients of such a box at the node (i, j, k). If it is `Stretched`, the place is an int.
template <bool Stretched, bool Varying, class Real, class Place>
struct MediumAt {
  static constexpr bool has_first = Stretched, has_cross = false;
  const Coefficients<Real>& lines;
  const PatchInfo& patch;
  int i, j, k;
  Nodes<Real, Place> speed;

  KOKKOS_FORCEINLINE_FUNCTION MediumAt moved(int axis, int by) const {
    return {lines,
            patch,
            axis == 0 ? i + by : i,
            axis == 1 ? j + by : j,
            axis == 2 ? k + by : k,
            speed.moved(axis, by)};
  }
  KOKKOS_FORCEINLINE_FUNCTION Real on_line(int row, int axis) const {
    return lines(row, patch.lines[axis] + (axis == 0 ? i : axis == 1 ? j : k));
  }
  KOKKOS_FORCEINLINE_FUNCTION Real second(int axis) const {
    return Stretched ? on_line(LineRows::second, axis) : patch.weights<Real>().second[axis];
  }
  KOKKOS_FORCEINLINE_FUNCTION Real first(int axis) const { return on_line(LineRows::first, axis); }

  template <class Value>
  KOKKOS_FORCEINLINE_FUNCTION Value scaled(Value sum) const {
    return Varying ? speed.value() * sum : sum;
  }
};

template <bool Stretched, bool Varying, class Real, class Place>
KOKKOS_FORCEINLINE_FUNCTION auto medium_at(const MediumViews<Real>& medium, const Row& row,
                                           const Address& speed, const Place& i) {
  int along = row.first[0];
  if constexpr (Stretched) along += i;
  return MediumAt<Stretched, Varying, Real, Place>{
      medium.lines, row.patch,    along,
      row.first[1], row.first[2], nodes_of(medium.squared_speed, speed, i)};
}

/// L_q u, which the update reads round its nodes. The speed is addressed by `table`.
template <int Dim, int Order, bool Stretched, bool Varying, class Number>
struct MediumLaplacian {
  using Real = Number;
  static constexpr int radius = inner_order<Order> / 2;
  static constexpr bool holds_field = false;  ///< whether its values have a part of u itself

  MediumViews<Real> medium;
  Input<Real> u;
  Values<Real> result;

  KOKKOS_FORCEINLINE_FUNCTION Streams<Real> streams() const { return {u.data(), result.data()}; }

  template <class Place>
  KOKKOS_FORCEINLINE_FUNCTION void fetch(const Row& row, const Place& i) const {
    if (Varying) fetch_ahead(medium.squared_speed.data(), row.table.start, i);
  }

  template <class Place, class U>
  KOKKOS_FORCEINLINE_FUNCTION auto of(const Row& row, const Place& i, const U& round) const {
    return laplacian<Dim, inner_order<Order>>(
        medium_at<Stretched, Varying>(medium, row, row.table, i), round);
  }

  template <class Place, class U>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, const Place& i,
                                              const U& round) const {
    store(result.data(), row.in.start, i, of(row, i, round));
  }
};

/// The explicit update, in place. The speed is addressed by `table`.
template <int Dim, int Order, bool Stretched, bool Varying, class Number>
struct MediumUpdate {
  using Real = Number;
  static constexpr int radius = Order / 2;

  MediumViews<Real> medium;
  Input<Real> inner;  ///< from `MediumLaplacian`, unless the order is taken `in_one_pass`
  StepFields<Real> u;

  KOKKOS_FORCEINLINE_FUNCTION Streams<Real> streams() const { return u.streams(); }

  template <class Place, class U, class Inner>
  KOKKOS_FORCEINLINE_FUNCTION void with(const Row& row, const Place& i, const U& current,
                                        const Inner& once) const {
    const auto c = medium_at<Stretched, Varying>(medium, row, row.table, i);
    u.template advance<false>(row, i, current.value(),
                              right_side<Dim, Order>(row, c, current, once));
  }

  /// L_2 u is worked out again at each neighbour, which spares an array.
  template <class Place, class U>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, const Place& i,
                                              const U& current) const {
    if constexpr (in_one_pass<Order>) {
      using C = MediumAt<Stretched, Varying, Real, Place>;
      const C c = medium_at<Stretched, Varying>(medium, row, row.table, i);
      with(row, i, current, SecondOrderLaplacian<Dim, C, U>{c, current});
    } else {
      with(row, i, current, nodes_of(inner, row.in, i));
    }
  }
};

/// The update of `nodes`. Unless the order is taken `in_one_pass`, L_q u is first stored at the
/// nodes `around` them.
template <int Dim, int Order, bool Stretched, bool Varying, class Real, class Shape>
void advance_medium(const Space& space, const BasicIterationSpace<Shape>& nodes,
                    [[maybe_unused]] const BasicIterationSpace<Shape>& around,
                    MediumViews<Real> medium, Values<Real> inner, const StepFields<Real>& u) {
  if constexpr (!in_one_pass<Order>) {
    using Inner = MediumLaplacian<Dim, Order, Stretched, Varying, Real>;
    launch<Shape>(
        "overwave::medium_laplacian", space,
        StencilTask<Dim, Shape, Inner, !Stretched>{around.list(), {medium, u.current, inner}});
  }
  using Update = MediumUpdate<Dim, Order, Stretched, Varying, Real>;
  launch<Shape>("overwave::advance_medium", space,
                StencilTask<Dim, Shape, Update, !Stretched>{nodes.list(), {medium, inner, u}});
}

/// Adds G `velocity` to `previous`, which is a time level addressed by `out`. G grows with the
/// speed.
template <int Dim, bool Varying, class Real, class Shape>
void damp_layer(const Space& space, const BasicIterationSpace<Shape>& nodes,
                MediumViews<Real> medium, Input<Real> velocity, Values<Real> previous) {
  for_each_point(
      "overwave::damp_layer", space, nodes, KOKKOS_LAMBDA(const Row& row, int i) {
        auto c = medium_at<true, Varying>(medium, row, row.out, i);
        auto v = nodes_of(velocity, row.in, i);
        Real sum = 0;
        OVERWAVE_UNROLL
        for (int k = 0; k < Dim; ++k) {
          OVERWAVE_UNROLL
          for (int n = 0; n < 4; ++n) {
            sum += c.on_line(LineRows::damping + n, k) *
                   (v.moved(k, n < 2 ? n - 2 : n - 1).value() - v.value());
          }
        }
        previous(row.out(i)) +=
            static_cast<Real>(sqrt(static_cast<double>(c.scaled(Real(1))))) * sum;
      });
}

}  // namespace overwave
