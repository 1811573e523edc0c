#pragma once

#include "kernels/lanes.hpp"

namespace overwave {

/// The largest |u| so far at each slot, and the sum of the squares of u over that of the peak.
/// Floats halve their traffic, and the plain sum of squares would leave their range.
struct PeakArrays {
  float *peak = nullptr, *squares = nullptr;

  /// Takes two levels at once.
  KOKKOS_FORCEINLINE_FUNCTION void raise(int slot, double now, double before) const {
    constexpr float least = 1e-37F;
    const float a = fabsf(static_cast<float>(now)), b = fabsf(static_cast<float>(before));
    const float old = peak[slot], size = a > b ? a : b, top = size > old ? size : old;
    // This is old / top, and is exactly 1 while the peak stands.
    const float inverse = 1 / (top + least), shrunk = 1 - (top - old) * inverse;
    peak[slot] = top;
    squares[slot] = squares[slot] * shrunk * shrunk +
                    ((a * inverse) * (a * inverse) + (b * inverse) * (b * inverse));
  }

#ifdef OVERWAVE_HAS_LANES
  /// The same along a row that is in the cache.
  template <class Real>
  __attribute__((noinline)) void raise_row(const Real* now, const Real* before, int start,
                                           int length) const {
    const PeakArrays local = *this;
#pragma omp simd
    for (int slot = start; slot < start + length; ++slot)
      local.raise(slot, now[slot], before[slot]);
  }

  /// Starts on the values for a register of nodes, so that they are there when its row is done.
  void fetch(int row, const Lanes& i) const {
    if (peak == nullptr) return;
    fetch_ahead(peak, row, i, 1024);
    fetch_ahead(squares, row, i, 1024);
  }
#endif
};

}  // namespace overwave
