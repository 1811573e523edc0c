#pragma once

#include "core/weights.hpp"
#include "kernels/lanes.hpp"
#include "kernels/loops.hpp"

namespace overwave {

/// A slot, and the lowest corner and strides of its donor block.
struct DonorBlock {
  int slot, corner;
  int stride[2];  ///< of axes 1 and 2
};

/// Tensor Lagrange interpolation, the paper's (69). `offsets` has each point's distance from the
/// corner of its block along each axis: the weights cost less to compute than to load. They are
/// doubles in either precision, so that they keep a constant.
template <int Dim, int Width, class Real>
struct Interpolation {
  Values<const DonorBlock> blocks;
  ConstField offsets;
  Values<Real> u;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    constexpr auto scales = lagrange_scales<Width>();
    const DonorBlock block = blocks(n);
    double w[3][Width] = {{1}, {1}, {1}};
    OVERWAVE_UNROLL
    for (int axis = 0; axis < Dim; ++axis) {
      const double at = offsets(static_cast<std::size_t>(n) * Dim + axis);
      OVERWAVE_UNROLL
      for (int m = 0; m < Width; ++m) w[axis][m] = scales.of[m] * node_product(Width, m, at);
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
  }
};

}  // namespace overwave
