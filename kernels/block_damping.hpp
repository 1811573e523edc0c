#pragma once

#include "kernels/any_field.hpp"
#include "kernels/sparse_rows.hpp"

namespace overwave {

/// Sets the first `count` values to the means of W over blocks of nodes.
template <class Real>
void take_block_means(const Space& space, const RowViews& means, std::size_t count,
                      Values<Real> change, Field values) {
  for_each_index(
      "overwave::take_block_means", space, count,
      KOKKOS_LAMBDA(int block) { values(block) = means.times(block, change.data()); });
}

/// Takes each node's share of the blocks' losses from W and from U(n+1).
template <class Real>
void spread_block_losses(const Space& space, const RowViews& spreads, ConstField values,
                         Values<const int> change_slots, Values<Real> change,
                         Values<const int> next_slots, Values<Real> next) {
  for_each_index(
      "overwave::spread_block_losses", space, next_slots.size(), KOKKOS_LAMBDA(int node) {
        const auto loss = static_cast<Real>(spreads.times(node, values.data()));
        change(change_slots(node)) -= loss;
        next(next_slots(node)) -= loss;
      });
}

}  // namespace overwave
