#pragma once

#include "kernels/differences.hpp"
#include "kernels/loops.hpp"

namespace overwave {

/// A slot, and the lowest corner and strides of its donor block.
struct DonorBlock {
  int slot, corner;
  int stride[2];  ///< of axes 1 and 2
};

/// Tensor Lagrange interpolation. `weights` has Width of them for each axis of each block, where
/// a sparse row would have Width^Dim.
template <int Dim, int Width>
void interpolate(const Space& space, Values<const DonorBlock> blocks, ConstField weights, Field u) {
  for_each_index(
      "overwave::interpolate", space, blocks.size(), KOKKOS_LAMBDA(int n) {
        const DonorBlock block = blocks(n);
        const double* w = &weights(static_cast<std::size_t>(n) * Dim * Width);
        // Summing across the rows first keeps the contiguous axis in SIMD lanes.
        double line[Width] = {};
        for (int k = 0; k < (Dim > 2 ? Width : 1); ++k) {
          OVERWAVE_UNROLL
          for (int j = 0; j < (Dim > 1 ? Width : 1); ++j) {
            const double weight = (Dim > 1 ? w[Width + j] : 1) * (Dim > 2 ? w[2 * Width + k] : 1);
            const double* row = &u(block.corner + j * block.stride[0] + k * block.stride[1]);
            OVERWAVE_UNROLL
            for (int i = 0; i < Width; ++i) line[i] += weight * row[i];
          }
        }
        double sum = 0;
        OVERWAVE_UNROLL
        for (int i = 0; i < Width; ++i) sum += w[i] * line[i];
        u(block.slot) = sum;
      });
}

}  // namespace overwave
