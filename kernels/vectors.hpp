// The vector operations of Krylov solvers and their preconditioners.
#pragma once

#include "kernels/sparse_rows.hpp"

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

/// result = weights * u, entry by entry. The result may be u.
inline void weigh(const Space& space, ConstField weights, ConstField u, Field result) {
  for_each_index(
      "overwave::weigh", space, weights.size(),
      KOKKOS_LAMBDA(int n) { result(n) = weights(n) * u(n); });
}

/// result = keep * result + A x
inline void add_product(const Space& space, const RowViews& rows, ConstField x, bool keep,
                        Field result) {
  for_each_index(
      "overwave::add_product", space, rows.starts.size() - 1,
      KOKKOS_LAMBDA(int n) { result(n) = (keep ? result(n) : 0) + rows.times(n, x.data()); });
}

/// other = step * (b - A x) + own * x + older * other
struct Relaxation {
  double step, own, older;
};

inline void relax(const Space& space, const RowViews& rows, Relaxation weights, ConstField b,
                  ConstField x, Field other) {
  for_each_index(
      "overwave::relax", space, b.size(), KOKKOS_LAMBDA(int n) {
        other(n) = weights.step * (b(n) - rows.times(n, x.data())) + weights.own * x(n) +
                   (weights.older == 0 ? 0 : weights.older * other(n));
      });
}

/// The start of a relaxation from zero: b = scales * right_side, and x = step * b.
inline void start_relaxation(const Space& space, ConstField scales, double step,
                             ConstField right_side, Field b, Field x) {
  for_each_index(
      "overwave::start_relaxation", space, scales.size(), KOKKOS_LAMBDA(int n) {
        b(n) = scales(n) * right_side(n);
        x(n) = step * b(n);
      });
}

/// Copies the listed entries of u to consecutive places in it.
inline void pack_entries(const Space& space, Values<const int> entries, int first, Field u) {
  for_each_index(
      "overwave::pack_entries", space, entries.size(),
      KOKKOS_LAMBDA(int n) { u(first + n) = u(entries(n)); });
}

}  // namespace overwave
