// The orders of accuracy, rising. Difference weights, halos, donor blocks and kernels all follow
// from this table.
#pragma once

#include <array>
#include <stdexcept>
#include <type_traits>

namespace overwave {

struct Accuracy {
  int space;
  int time;     ///< 4 adds the term in L2 L2 of the modified equation, the paper's (6)
  bool curved;  ///< whether it has kernels for curved grids, layers and a varying speed
};

inline constexpr std::array accuracies{
    Accuracy{2, 2, true},
    Accuracy{4, 4, true},
    Accuracy{8, 4, false},
};

inline constexpr int highest_order = accuracies.back().space;

/// The row of the table for an order in space.
constexpr Accuracy accuracy_of(int order) {
  for (const Accuracy& row : accuracies) {
    if (row.space == order) return row;
  }
  throw std::logic_error("the table of orders has no such row");
}

/// Layers of ghost or interpolation points: those of the scheme, and one for upwinding.
constexpr int halo_width(int order) { return order / 2 + 1; }

template <int N>
using Constant = std::integral_constant<int, N>;

/// Calls f(order) with the order in space as a compile-time constant.
template <std::size_t Row = 0, class F>
void with_order(int order, const F& f) {
  if constexpr (Row < accuracies.size()) {
    constexpr int space = accuracies[Row].space;
    accuracy_of(order).space == space ? f(Constant<space>()) : with_order<Row + 1>(order, f);
  }
}

}  // namespace overwave
