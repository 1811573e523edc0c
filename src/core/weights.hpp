// The weights of interpolation and of differences on evenly spaced nodes.
#pragma once

#include "core/orders.hpp"
#include "core/portable.hpp"

namespace overwave {

/// The most nodes along an axis of any stencil or donor block, or of a receiver by a wall.
inline constexpr int widest_stencil = 2 * halo_width(highest_order) + 3;

/// A derivative, at `at`, of the product of x - m over the nodes m < width other than `node`.
OVERWAVE_FORMULA constexpr double node_product(int width, int node, double at, int derivative = 0) {
  double derivatives[widest_stencil] = {1};
  for (int m = 0; m < width; ++m) {
    if (m == node) continue;
    for (int k = derivative; k > 0; --k) {
      derivatives[k] = derivatives[k] * (at - m) + k * derivatives[k - 1];
    }
    derivatives[0] *= at - m;
  }
  return derivatives[derivative];
}

/// Take the polynomial through values at 0, 1, ..., width - 1. This is the weight of the value at
/// `node` in the polynomial at `at`, or in one of its derivatives there.
OVERWAVE_FORMULA constexpr double lagrange_weight(int width, int node, double at,
                                                  int derivative = 0) {
  return node_product(width, node, at, derivative) / node_product(width, node, node);
}

/// The weight of the node `offset` away in the centred difference of a first or second derivative.
OVERWAVE_FORMULA constexpr double centred_weight(int order, int derivative, int offset) {
  return lagrange_weight(order + 1, order / 2 + offset, 0.5 * order, derivative);
}

/// The same in (-D+ D-)^power, which is a binomial coefficient with alternating sign.
OVERWAVE_FORMULA constexpr double even_difference_weight(int power, int offset) {
  double weight = offset % 2 == 0 ? 1 : -1;
  for (int m = 1; m <= power + offset; ++m) weight = weight * (2 * power + 1 - m) / m;
  return weight;
}

/// Weights that are worked out at compile time, in a form that device code can index.
template <int Count>
struct Weights {
  double of[Count];
};

/// Those of the offsets 0 to Order / 2.
template <int Order>
OVERWAVE_FORMULA constexpr auto centred_weights(int derivative) {
  Weights<Order / 2 + 1> weights{};
  for (int m = 0; m <= Order / 2; ++m) weights.of[m] = centred_weight(Order, derivative, m);
  return weights;
}

template <int Power>
OVERWAVE_FORMULA constexpr auto even_difference_weights() {
  Weights<Power + 1> weights{};
  for (int m = 0; m <= Power; ++m) weights.of[m] = even_difference_weight(Power, m);
  return weights;
}

/// The factors that turn `node_product` into `lagrange_weight`.
template <int Width>
OVERWAVE_FORMULA constexpr auto lagrange_scales() {
  Weights<Width> scales{};
  for (int node = 0; node < Width; ++node) scales.of[node] = 1 / node_product(Width, node, node);
  return scales;
}

}  // namespace overwave
