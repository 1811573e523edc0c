// The orders of accuracy, rising. Difference weights, halos, donor blocks and kernels all follow
// from this table.
#pragma once

#include <array>
#include <stdexcept>
#include <type_traits>

namespace overwave {

struct Accuracy {
  int space;
  int time;    ///< 4 adds the term in L L of the modified equation, the paper's (6)
  int inner;   ///< the order in space of each L in that term
  int upwind;  ///< the power of the second difference that damps
  int curved;  ///< the order that curved grids and interpolation have beside such boxes
};

inline constexpr std::array accuracies{
    Accuracy{2, 2, 2, 2, 2},
    Accuracy{4, 4, 2, 3, 4},
    Accuracy{8, 4, 4, 4, 4},
};

inline constexpr int highest_order = accuracies.back().space;

/// The row of the table for an order in space.
constexpr Accuracy accuracy_of(int order) {
  for (const Accuracy& row : accuracies) {
    if (row.space == order) return row;
  }
  throw std::logic_error("the table of orders has no such row");
}

/// Layers of ghost or interpolation points. Upwinding reads at least as far as the scheme does.
constexpr int halo_width(int order) { return accuracy_of(order).upwind; }

// The same columns as constants, which device code may read.
template <int Order>
inline constexpr int inner_order = accuracy_of(Order).inner;
template <int Order>
inline constexpr int upwind_power = accuracy_of(Order).upwind;
template <int Order>
inline constexpr int curved_order = accuracy_of(Order).curved;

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
