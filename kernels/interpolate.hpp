#pragma once

#include "kernels/differences.hpp"
#include "kernels/loops.hpp"

namespace overwave {

/// A slot, and the lowest corner and strides of its donor block.
struct DonorBlock {
  int slot, corner;
  int stride[2];  ///< of axes 1 and 2
};

/// The Lagrange weights of 3 or 5 nodes, at `t` cells from the middle one.
template <int Width>
KOKKOS_FORCEINLINE_FUNCTION void centred_weights(double t, double (&w)[Width]) {
  const double square = t * t;
  if constexpr (Width == 3) {
    w[0] = 0.5 * (square - t);
    w[1] = 1 - square;
    w[2] = 0.5 * (square + t);
  } else {
    const double far = (1.0 / 24) * square - 1.0 / 24;
    const double near = 2.0 / 3 - (1.0 / 6) * square;
    w[0] = far * (square - 2 * t);
    w[1] = near * (square - t);
    w[2] = -36 * far * near;
    w[3] = near * (square + t);
    w[4] = far * (square + 2 * t);
  }
}

/// Tensor Lagrange interpolation. `offsets` has each point's distance from the middle of its block
/// along each axis: the weights cost less to compute than to load. They are doubles in either
/// precision, so that they keep a constant.
template <int Dim, int Width, class Real>
void interpolate(const Space& space, Values<const DonorBlock> blocks, ConstField offsets,
                 Values<Real> u) {
  for_each_index(
      "overwave::interpolate", space, blocks.size(), KOKKOS_LAMBDA(int n) {
        const DonorBlock block = blocks(n);
        double w[3][Width] = {{1}, {1}, {1}};
        OVERWAVE_UNROLL
        for (int axis = 0; axis < Dim; ++axis) {
          centred_weights<Width>(offsets(static_cast<std::size_t>(n) * Dim + axis), w[axis]);
        }
        // Summing across the rows first keeps the contiguous axis in SIMD lanes.
        double line[Width] = {};
        for (int k = 0; k < (Dim > 2 ? Width : 1); ++k) {
          double plane[Width] = {};
          OVERWAVE_UNROLL
          for (int j = 0; j < (Dim > 1 ? Width : 1); ++j) {
            const Real* row = &u(block.corner + j * block.stride[0] + k * block.stride[1]);
            OVERWAVE_SIMD
            for (int i = 0; i < Width - 1; ++i) plane[i] += w[1][j] * row[i];
            plane[Width - 1] += w[1][j] * row[Width - 1];
          }
          OVERWAVE_SIMD
          for (int i = 0; i < Width - 1; ++i) line[i] += w[2][k] * plane[i];
          line[Width - 1] += w[2][k] * plane[Width - 1];
        }
        double sum = 0;
        OVERWAVE_UNROLL
        for (int i = 0; i < Width; ++i) sum += w[0][i] * line[i];
        u(block.slot) = static_cast<Real>(sum);
      });
}

}  // namespace overwave
