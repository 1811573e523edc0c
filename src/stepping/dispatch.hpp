// From a problem's dimension, order and precision to the template parameters of kernels.
#pragma once

#include <type_traits>

#include "kernels/any_field.hpp"
#include "overset/overset_grid.hpp"

namespace overwave {

template <int N>
using Constant = std::integral_constant<int, N>;

/// Calls f(dimension, order) with both as compile-time constants.
template <class F>
void dispatch(const OversetGrid& overset, const F& f) {
  const auto with = [&](auto dimension) {
    overset.order == 2 ? f(dimension, Constant<2>()) : f(dimension, Constant<4>());
  };
  if (overset.dimension == 1) with(Constant<1>());
  if (overset.dimension == 2) with(Constant<2>());
  if (overset.dimension == 3) with(Constant<3>());
}

/// Calls f(dimension, order, real), where `real` has the type of the field's values.
template <class F>
void dispatch(const OversetGrid& overset, const AnyField& field, const F& f) {
  dispatch(overset, [&](auto dimension, auto order) {
    field.single() ? f(dimension, order, float{}) : f(dimension, order, double{});
  });
}

}  // namespace overwave
