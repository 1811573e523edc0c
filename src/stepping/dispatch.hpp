// From a problem's dimension, order and precision to the template parameters of kernels.
#pragma once

#include <type_traits>

#include "kernels/any_field.hpp"
#include "overset/overset_grid.hpp"

namespace overwave {

template <int N>
using Constant = std::integral_constant<int, N>;

struct KernelChoice {
  int dimension, order;
};

/// Calls f(dimension, order) with both as compile-time constants. They are those of an OversetGrid
/// or a KernelChoice.
template <class Choice, class F>
void dispatch(const Choice& choice, const F& f) {
  const auto with = [&](auto dimension) {
    choice.order == 2 ? f(dimension, Constant<2>()) : f(dimension, Constant<4>());
  };
  if (choice.dimension == 1) with(Constant<1>());
  if (choice.dimension == 2) with(Constant<2>());
  if (choice.dimension == 3) with(Constant<3>());
}

/// Calls f(dimension, order, real), where `real` has the type of the field's values.
template <class Choice, class F>
void dispatch(const Choice& choice, const AnyField& field, const F& f) {
  dispatch(choice, [&](auto dimension, auto order) {
    field.single() ? f(dimension, order, float{}) : f(dimension, order, double{});
  });
}

}  // namespace overwave
