// Copies between a box of a field and a packed array.
#pragma once

#include "kernels/loops.hpp"

namespace overwave {

struct StridedBox {
  int start;
  int extent[3];
  int stride[2];  ///< of axes 1 and 2

  /// The box is copied a piece at a time: a row on a CPU, a point on a GPU.
  KOKKOS_INLINE_FUNCTION int piece() const { return runs_on_host ? extent[0] : 1; }

  KOKKOS_INLINE_FUNCTION int slot(int packed) const {
    const int row = packed / extent[0];
    return start + packed % extent[0] + row % extent[1] * stride[0] + row / extent[1] * stride[1];
  }
};

template <class Real>
void pack_box(const Space& space, const StridedBox& box, Values<Real> u, Field packed) {
  for_each_index(
      "overwave::pack_box", space, packed.size() / box.piece(), KOKKOS_LAMBDA(int n) {
        const int slot = box.slot(n * box.piece());
        for (int i = 0; i < box.piece(); ++i) packed(n * box.piece() + i) = u(slot + i);
      });
}

template <class Real>
void unpack_box(const Space& space, const StridedBox& box, ConstField packed, Values<Real> u) {
  for_each_index(
      "overwave::unpack_box", space, packed.size() / box.piece(), KOKKOS_LAMBDA(int n) {
        const int slot = box.slot(n * box.piece());
        for (int i = 0; i < box.piece(); ++i)
          u(slot + i) = static_cast<Real>(packed(n * box.piece() + i));
      });
}

}  // namespace overwave
