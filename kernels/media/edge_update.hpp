#pragma once

// The explicit update where the density varies. See `edge_laplacian` in core/stencils.hpp.

#include "kernels/cached_rows.hpp"
#include "kernels/media/loss.hpp"

namespace overwave {

/// Arrays in the slots of the time levels, which kernels address by `table`. A conductance includes
/// (c dt)^2. Both kinds count volumes in units of the patch's `volume`.
template <class Real>
struct EdgeArrays {
  const Real* inverse_mass;  ///< null if no grid has edges
  const Real* conductances[3];
};

template <class Real, class Place>
struct EdgesAt {
  const EdgeArrays<Real>& arrays;
  const Address& row;
  Place i;

  KOKKOS_FORCEINLINE_FUNCTION auto conductance(int axis) const {
    return nodes_at(arrays.conductances[axis], row, i);
  }
  KOKKOS_FORCEINLINE_FUNCTION auto inverse_mass() const {
    return nodes_at(arrays.inverse_mass, row, i).value();
  }
};

/// Whether the update has the term L_2 L_2 u, and can take it with the nearest neighbours of L_p u.
template <int Order>
inline constexpr bool merges_square = has_square<Order>&& inner_order<Order> == 2;

/// What the update reads round its nodes: L_q u, or the `near` of `edge_laplacian` if the two
/// merge.
template <int Dim, int Order, class Number>
struct EdgeInner {
  using Real = Number;
  static constexpr int radius = inner_order<Order> / 2;
  static constexpr bool holds_field = merges_square<Order>;
  EdgeArrays<Real> arrays;
  Input<Real> u;
  Values<Real> result;

  KOKKOS_FORCEINLINE_FUNCTION Streams<Real> streams() const { return {u.data(), result.data()}; }

  template <class Place>
  KOKKOS_FORCEINLINE_FUNCTION void fetch(const Row& row, const Place& i) const {
    fetch_ahead(arrays.inverse_mass, row.table.start, i);
    OVERWAVE_UNROLL
    for (int k = 0; k < Dim; ++k)
      fetch_ahead(
          arrays.conductances[k],
          row.table.start + (Dim > 1 && k + 1 == Dim ? (radius - 1) * row.table.stride[k - 1] : 0),
          i);
  }

  template <class Place, class U>
  KOKKOS_FORCEINLINE_FUNCTION auto of(const Row& row, const Place& i, const U& round) const {
    const auto once =
        edge_laplacian<Dim, inner_order<Order>>(EdgesAt<Real, Place>{arrays, row.table, i}, round);
    if constexpr (merges_square<Order>) {
      constexpr auto share = Real(1 / nearest_weight<Order>);
      return round.value() + share * row.patch.weights<Real>().square * once;
    } else {
      return once;
    }
  }

  template <class Place, class U>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, const Place& i,
                                              const U& round) const {
    store(result.data(), row.in.start, i, of(row, i, round));
  }
};

/// The update in place. It takes the medium's loss too if that has levels, which `out` addresses.
template <int Dim, int Order, class Number>
struct EdgeUpdate {
  using Real = Number;
  static constexpr int radius = Order / 2;
  EdgeArrays<Real> arrays;
  const Real* inner;  ///< from `EdgeInner`
  StepFields<Real> u;
  LossArrays<Real> loss;

  KOKKOS_FORCEINLINE_FUNCTION Streams<Real> streams() const { return u.streams(); }

  template <class Place, class U, class Inner>
  KOKKOS_FORCEINLINE_FUNCTION void with(const Row& row, const Place& i, const U& current,
                                        [[maybe_unused]] const Inner& once) const {
    const EdgesAt<Real, Place> c{arrays, row.table, i};
    decltype(current.value()) second;
    if constexpr (merges_square<Order>) {
      second = edge_laplacian<Dim, Order>(c, current, once);
    } else {
      second = edge_laplacian<Dim, Order>(c, current);
      if constexpr (has_square<Order>)
        second +=
            row.patch.weights<Real>().square * edge_laplacian<Dim, inner_order<Order>>(c, once);
    }
    if (loss.levels != nullptr) {
      const auto level = load(loss.levels, row.out.start, i);
      const auto change = loss.change(current.value(), load(u.previous.data(), row.in.start, i));
      second = (second - loss.known(level, change, row.out.start, i)) /
               (Real(1) + loss.step.inertia.at(level));
    }
    u.template advance<false>(row, i, current.value(), second);
  }

  template <class Place, class U>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, const Place& i,
                                              const U& current) const {
    with(row, i, current, nodes_at(inner, row.in, i));
  }
};

/// The update of `nodes`, after L_q u has been stored at those `around` them.
template <int Dim, int Order, class Real, class Shape>
void advance_edges(const Space& space, const BasicIterationSpace<Shape>& nodes,
                   [[maybe_unused]] const BasicIterationSpace<Shape>& around,
                   const EdgeArrays<Real>& arrays, Values<Real> inner, const StepFields<Real>& u,
                   const LossArrays<Real>& loss) {
  if constexpr (has_square<Order>) {
    launch<Shape>("overwave::edge_laplacian", space,
                  StencilTask<Dim, Shape, EdgeInner<Dim, Order, Real>>{around.list(),
                                                                       {arrays, u.current, inner}});
  }
  launch<Shape>("overwave::advance_edges", space,
                StencilTask<Dim, Shape, EdgeUpdate<Dim, Order, Real>>{
                    nodes.list(), {arrays, inner.data(), u, loss}});
}

/// Twice the energy at a node, times dt^2. The gradient is that of current + lag (previous -
/// current).
template <class Real>
struct EdgeEnergy {
  EdgeArrays<Real> arrays;
  const Real *current, *previous;
  double lag;
  int dimension;

  KOKKOS_FORCEINLINE_FUNCTION double operator()(const Row& row, int i) const {
    const int slot = row.in(i);
    const auto at = [&](int n) { return (1 - lag) * current[n] + lag * previous[n]; };
    const double velocity = static_cast<double>(current[slot]) - previous[slot];
    double sum = velocity * velocity / arrays.inverse_mass[slot];
    OVERWAVE_UNROLL
    for (int k = 0; k < 3; ++k) {
      const int stride = k >= dimension ? 0 : k == 0 ? 1 : row.in.stride[k - 1];
      const double ahead = at(slot + stride) - at(slot), behind = at(slot) - at(slot - stride);
      sum += (arrays.conductances[k][slot] * ahead * ahead +
              arrays.conductances[k][slot - stride] * behind * behind) /
             2;
    }
    return sum * row.patch.volume;
  }
};

}  // namespace overwave
