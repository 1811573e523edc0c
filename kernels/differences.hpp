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

KOKKOS_FORCEINLINE_FUNCTION double both_sides(const ConstField& u, int at, int stride) {
  return u(at + stride) + u(at - stride);
}

template <int Order>
KOKKOS_FORCEINLINE_FUNCTION double first_difference(const ConstField& u, int at, int stride) {
  const double near = u(at + stride) - u(at - stride);
  if (Order == 2) return 0.5 * near;
  return 2.0 / 3 * near - 1.0 / 12 * (u(at + 2 * stride) - u(at - 2 * stride));
}

template <int Order>
KOKKOS_FORCEINLINE_FUNCTION double second_difference(const ConstField& u, int at, int stride) {
  if (Order == 2) return both_sides(u, at, stride) - 2 * u(at);
  return 4.0 / 3 * both_sides(u, at, stride) - 1.0 / 12 * both_sides(u, at, 2 * stride) -
         2.5 * u(at);
}

template <int Order>
KOKKOS_FORCEINLINE_FUNCTION double mixed_difference(const ConstField& u, int at, int stride,
                                                    int other) {
  const double near = first_difference<Order>(u, at + other, stride) -
                      first_difference<Order>(u, at - other, stride);
  if (Order == 2) return 0.5 * near;
  return 2.0 / 3 * near - 1.0 / 12 *
                              (first_difference<Order>(u, at + 2 * other, stride) -
                               first_difference<Order>(u, at - 2 * other, stride));
}

/// (-D+ D-)^(Order/2 + 1)
template <int Order>
KOKKOS_FORCEINLINE_FUNCTION double upwind_difference(const ConstField& u, int at, int stride) {
  if (Order == 2) return 6 * u(at) - 4 * both_sides(u, at, stride) + both_sides(u, at, 2 * stride);
  return 20 * u(at) - 15 * both_sides(u, at, stride) + 6 * both_sides(u, at, 2 * stride) -
         both_sides(u, at, 3 * stride);
}

}  // namespace overwave
