// The passes of polynomial smoothers and multigrid cycles, each fused with its matrix product.
#pragma once

#include "kernels/sparse_rows.hpp"

namespace overwave {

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
