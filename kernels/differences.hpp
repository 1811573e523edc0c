// Undivided centred differences along strides of a flat field.
#pragma once

#include "kernels/lanes.hpp"

// A loop over axes must be gone before the loop round it can be vectorised.
#if defined(__CUDA_ARCH__) || defined(__clang__)
#define OVERWAVE_UNROLL _Pragma("unroll")
#elif defined(__GNUC__) && !defined(__CUDACC__)
#define OVERWAVE_UNROLL _Pragma("GCC unroll 8")
#else
#define OVERWAVE_UNROLL
#endif

// A short loop inside one point's work that fills a SIMD register on a CPU.
#if defined(KOKKOS_ENABLE_CUDA) || defined(KOKKOS_ENABLE_HIP)
#define OVERWAVE_SIMD OVERWAVE_UNROLL
#else
#define OVERWAVE_SIMD _Pragma("omp simd")
#endif

namespace overwave {

template <class Real, class At>
KOKKOS_FORCEINLINE_FUNCTION auto both_sides(const Values<const Real>& u, At at, int stride) {
  return load(u, at + stride) + load(u, at - stride);
}

// Whole weights, with the fraction applied last, give a constant no difference in either precision.

template <int Order, class Real, class At>
KOKKOS_FORCEINLINE_FUNCTION auto first_difference(const Values<const Real>& u, At at, int stride) {
  const auto near = load(u, at + stride) - load(u, at - stride);
  if (Order == 2) return near / 2;
  return (Real{1} / 12) * (8 * near - (load(u, at + 2 * stride) - load(u, at - 2 * stride)));
}

template <int Order, class Real, class At>
KOKKOS_FORCEINLINE_FUNCTION auto second_difference(const Values<const Real>& u, At at, int stride) {
  const auto near = both_sides(u, at, stride) - 2 * load(u, at);
  if (Order == 2) return near;
  return (Real{1} / 12) * (16 * near - (both_sides(u, at, 2 * stride) - 2 * load(u, at)));
}

template <int Order, class Real, class At>
KOKKOS_FORCEINLINE_FUNCTION auto mixed_difference(const Values<const Real>& u, At at, int stride,
                                                  int other) {
  const auto near = first_difference<Order>(u, at + other, stride) -
                    first_difference<Order>(u, at - other, stride);
  if (Order == 2) return near / 2;
  return (Real{1} / 12) * (8 * near - (first_difference<Order>(u, at + 2 * other, stride) -
                                       first_difference<Order>(u, at - 2 * other, stride)));
}

/// (-D+ D-)^(Order/2 + 1)
template <int Order, class Real, class At>
KOKKOS_FORCEINLINE_FUNCTION auto upwind_difference(const Values<const Real>& u, At at, int stride) {
  if (Order == 2) {
    return 6 * load(u, at) - 4 * both_sides(u, at, stride) + both_sides(u, at, 2 * stride);
  }
  return 20 * load(u, at) - 15 * both_sides(u, at, stride) + 6 * both_sides(u, at, 2 * stride) -
         both_sides(u, at, 3 * stride);
}

}  // namespace overwave
