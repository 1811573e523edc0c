// The vector operations of Krylov solvers and their preconditioners.
#pragma once

#include "kernels/sparse_rows.hpp"
#include "kernels/teams.hpp"

namespace overwave {

/// Sparse rows, and the lanes that share each of them in a product.
struct LanedRows {
  RowViews rows;
  int lanes;
};

/// A GPU gives a lane about four entries of a row, so that neighbouring lanes read neighbouring
/// weights. Short rows take a thread each.
inline int lanes_for(const SparseRows& rows) {
  int lanes = 1;
  while (lanes < 32 && rows.starts.back() >= std::int64_t{8} * lanes * rows.rows()) lanes *= 2;
  return runs_on_host ? 1 : lanes;
}

namespace detail {

/// Calls finish(n, row n times x), on a thread or on its lanes.
template <class Finish>
struct RowProduct {
  RowViews rows;
  ConstField x;
  Finish finish;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const { finish(n, rows.times(n, x.data())); }

  KOKKOS_INLINE_FUNCTION void operator()(const Team& team, int n) const {
    const auto first = rows.starts(n);
    sum_over_lanes(
        team, static_cast<int>(rows.starts(n + 1) - first),
        [&](int m) { return rows.weights(first + m) * x(rows.columns(first + m)); },
        [&](double sum) { finish(n, sum); });
  }
};

template <class Finish>
void multiply_rows(const char* label, const Space& space, const LanedRows& matrix, ConstField x,
                   const Finish& finish) {
  const RowProduct<Finish> product{matrix.rows, x, finish};
  const std::size_t count = matrix.rows.starts.size() - 1;
  if (matrix.lanes == 1) {
    for_each_index(label, space, count, product);
  } else {
    for_each_lane_group(label, space, count, matrix.lanes, product);
  }
}

}  // namespace detail

/// A launch, since some versions of Kokkos wait for the device round a copy.
inline void copy_vector(const Space& space, ConstField u, Field result) {
  for_each_index(
      "overwave::copy_vector", space, u.size(), KOKKOS_LAMBDA(int n) { result(n) = u(n); });
}

/// result = weights * u, entry by entry. The result may be u.
inline void weigh(const Space& space, ConstField weights, ConstField u, Field result) {
  for_each_index(
      "overwave::weigh", space, weights.size(),
      KOKKOS_LAMBDA(int n) { result(n) = weights(n) * u(n); });
}

/// result = keep * result + A x
inline void add_product(const Space& space, const LanedRows& rows, ConstField x, bool keep,
                        Field result) {
  detail::multiply_rows(
      "overwave::add_product", space, rows, x,
      KOKKOS_LAMBDA(int n, double product) { result(n) = (keep ? result(n) : 0) + product; });
}

/// result = step * (b - A x) + own * x + older * other
struct RelaxationSweep {
  double step, own, older;
};

/// The result may be `other`.
inline void relax(const Space& space, const LanedRows& rows, RelaxationSweep weights, ConstField b,
                  ConstField x, ConstField other, Field result) {
  detail::multiply_rows(
      "overwave::relax", space, rows, x, KOKKOS_LAMBDA(int n, double product) {
        result(n) = weights.step * (b(n) - product) + weights.own * x(n) +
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

/// The vectors of conjugate gradients: the solution x, its residual r, z = M r, the direction p,
/// and the products of A with the last two.
struct GradientVectors {
  Field x, r, z, az, p, ap;
};

/// Turns the direction to z + keep * p, and goes `step` along it. If `keep` is zero, p and its
/// product need not be set.
inline void descend(const Space& space, double keep, double step, const GradientVectors& v) {
  for_each_index(
      "overwave::descend", space, v.x.size(), KOKKOS_LAMBDA(int n) {
        v.p(n) = v.z(n) + (keep == 0 ? 0 : keep * v.p(n));
        v.ap(n) = v.az(n) + (keep == 0 ? 0 : keep * v.ap(n));
        v.x(n) += step * v.p(n);
        v.r(n) -= step * v.ap(n);
      });
}

/// Copies the listed entries of u to consecutive places in it.
inline void pack_entries(const Space& space, Values<const int> entries, int first, Field u) {
  for_each_index(
      "overwave::pack_entries", space, entries.size(),
      KOKKOS_LAMBDA(int n) { u(first + n) = u(entries(n)); });
}

}  // namespace overwave
