// From a problem's dimension, order, precision and grids to the template parameters of kernels.
#pragma once

#include <type_traits>

#include "core/orders.hpp"
#include "core/stencils.hpp"
#include "kernels/any_field.hpp"
#include "kernels/iteration_space.hpp"

namespace overwave {

/// Calls f(dimension, order, real). The first two are compile-time constants, and `real` has the
/// type of the field's values.
template <class F>
void dispatch(int dimension, int order, const AnyField& field, const F& f) {
  const auto with = [&](auto d) {
    with_order(order, [&](auto p) { field.single() ? f(d, p, float{}) : f(d, p, double{}); });
  };
  if (dimension == 1) with(Constant<1>());
  if (dimension == 2) with(Constant<2>());
  if (dimension == 3) with(Constant<3>());
}

/// A set of nodes, parted by the kernel that each needs.
struct NodesByKind {
  IterationSpace box, orthogonal, skewed;
};

template <GridKind Kind>
using KindConstant = std::integral_constant<GridKind, Kind>;

/// Calls f(kind, nodes) for the kinds of curved grid that there are at this dimension and order.
template <int Dim, int Order, class F>
void for_each_curved_kind([[maybe_unused]] const NodesByKind& nodes, [[maybe_unused]] const F& f) {
  if constexpr (accuracy_of(Order).curved) {
    f(KindConstant<GridKind::orthogonal>(), nodes.orthogonal);
    if constexpr (Dim > 1) f(KindConstant<GridKind::skewed>(), nodes.skewed);
  }
}

/// The same, with boxes first.
template <int Dim, int Order, class F>
void for_each_kind(const NodesByKind& nodes, const F& f) {
  f(KindConstant<GridKind::box>(), nodes.box);
  for_each_curved_kind<Dim, Order>(nodes, f);
}

}  // namespace overwave
