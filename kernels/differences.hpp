// Undivided centred differences along strides of a flat field.
#pragma once

#include "kernels/kokkos.hpp"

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

template <class Real>
KOKKOS_FORCEINLINE_FUNCTION Real both_sides(const Values<const Real>& u, int at, int stride) {
  return u(at + stride) + u(at - stride);
}

// Whole weights, with the fraction applied last, give a constant no difference in either precision.

template <int Order, class Real>
KOKKOS_FORCEINLINE_FUNCTION Real first_difference(const Values<const Real>& u, int at, int stride) {
  const Real near = u(at + stride) - u(at - stride);
  if (Order == 2) return near / 2;
  return (Real{1} / 12) * (8 * near - (u(at + 2 * stride) - u(at - 2 * stride)));
}

template <int Order, class Real>
KOKKOS_FORCEINLINE_FUNCTION Real second_difference(const Values<const Real>& u, int at,
                                                   int stride) {
  const Real near = both_sides(u, at, stride) - 2 * u(at);
  if (Order == 2) return near;
  return (Real{1} / 12) * (16 * near - (both_sides(u, at, 2 * stride) - 2 * u(at)));
}

template <int Order, class Real>
KOKKOS_FORCEINLINE_FUNCTION Real mixed_difference(const Values<const Real>& u, int at, int stride,
                                                  int other) {
  const Real near = first_difference<Order>(u, at + other, stride) -
                    first_difference<Order>(u, at - other, stride);
  if (Order == 2) return near / 2;
  return (Real{1} / 12) * (8 * near - (first_difference<Order>(u, at + 2 * other, stride) -
                                       first_difference<Order>(u, at - 2 * other, stride)));
}

/// (-D+ D-)^(Order/2 + 1)
template <int Order, class Real>
KOKKOS_FORCEINLINE_FUNCTION Real upwind_difference(const Values<const Real>& u, int at,
                                                   int stride) {
  if (Order == 2) return 6 * u(at) - 4 * both_sides(u, at, stride) + both_sides(u, at, 2 * stride);
  return 20 * u(at) - 15 * both_sides(u, at, stride) + 6 * both_sides(u, at, 2 * stride) -
         both_sides(u, at, 3 * stride);
}

}  // namespace overwave
