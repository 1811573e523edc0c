// Products with the leading columns of a tall matrix, each in one pass over it.
#pragma once

#include "kernels/loops.hpp"

namespace overwave {

using Basis = Kokkos::View<const double**, Kokkos::LayoutLeft, Space::memory_space,
                           Kokkos::MemoryTraits<Kokkos::Unmanaged>>;

namespace detail {

/// Rows are taken in blocks: on a CPU a block stays in cache while the columns stream past it.
constexpr int basis_block = runs_on_host ? 512 : 1;

KOKKOS_INLINE_FUNCTION int block_length(const Basis& basis, int block) {
  const int left = static_cast<int>(basis.extent(0)) - block * basis_block;
  return left < basis_block ? left : basis_block;
}

inline int block_count(const Basis& basis) {
  return (static_cast<int>(basis.extent(0)) + basis_block - 1) / basis_block;
}

struct Projection {
  using value_type = double[];
  int value_count;
  Basis basis;
  ConstField vector;

  KOKKOS_INLINE_FUNCTION void operator()(int block, double* sums) const {
    const int length = block_length(basis, block);
    const double* v = &vector(block * basis_block);
    for (int n = 0; n < value_count; ++n) {
      const double* column = &basis(block * basis_block, n);
      double sum = 0;
#if !defined(KOKKOS_ENABLE_CUDA) && !defined(KOKKOS_ENABLE_HIP)
#pragma omp simd reduction(+ : sum)
#endif
      for (int i = 0; i < length; ++i) sum += column[i] * v[i];
      sums[n] += sum;
    }
  }
};

}  // namespace detail

/// projections(n) = column n . vector, for the first `count` columns.
inline void project_on_basis(const Space& space, Basis basis, int count, ConstField vector,
                             HostValues<double> projections) {
  Kokkos::parallel_reduce("overwave::project_on_basis",
                          Kokkos::RangePolicy<Space>(space, 0, detail::block_count(basis)),
                          detail::Projection{count, basis, vector}, projections);
  wait_for(space);
}

/// vector += scale * (the first `count` columns times `weights`)
inline void add_from_basis(const Space& space, Basis basis, int count, double scale,
                           ConstField weights, Field vector) {
  for_each_index(
      "overwave::add_from_basis", space, detail::block_count(basis), KOKKOS_LAMBDA(int block) {
        const int length = detail::block_length(basis, block);
        double* v = &vector(block * detail::basis_block);
        for (int n = 0; n < count; ++n) {
          const double* column = &basis(block * detail::basis_block, n);
          const double weight = scale * weights(n);
          for (int i = 0; i < length; ++i) v[i] += weight * column[i];
        }
      });
}

}  // namespace overwave
