// Marks for formulas that the host and the device share. They do not need Kokkos.
#pragma once

// A formula is always inlined: a call in a loop would keep the compiler from vectorising it.
#if defined(__CUDACC__) || defined(__HIP__)
#define OVERWAVE_FORMULA __host__ __device__ __attribute__((always_inline)) inline
#else
#define OVERWAVE_FORMULA __attribute__((always_inline)) inline
#endif

// A loop over axes or weights must be gone before the loop round it can be vectorised.
#if defined(__CUDA_ARCH__) || defined(__clang__)
#define OVERWAVE_UNROLL _Pragma("unroll")
#elif defined(__GNUC__) && !defined(__CUDACC__)
#define OVERWAVE_UNROLL _Pragma("GCC unroll 16")
#else
#define OVERWAVE_UNROLL
#endif
