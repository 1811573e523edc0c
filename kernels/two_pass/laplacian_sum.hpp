// The whole Laplacian of a curved grid in one pass, in a sum with other fields.
#pragma once

#include "kernels/sparse_rows.hpp"
#include "kernels/stencil_loop.hpp"
#include "kernels/two_pass/table_rows.hpp"

namespace overwave {

/// result = laplacian L u + own_share own u + extra_share extra - old_share result, where `own` is
/// the weight of U(n) in its grid's step. `u` is addressed by `in`, and the others by `out`.
template <class Real>
struct LaplacianTerms {
  const Real* u;
  const Real* extra;
  Real* result;
  Real laplacian, own_share, extra_share, old_share;

  template <class Place, class Own, class Value>
  KOKKOS_FORCEINLINE_FUNCTION void finish(int start, const Place& i, Own own, Value here,
                                          Value applied) const {
    const Value rest = extra_share * load(extra, start, i) - old_share * load(result, start, i);
    store(result, start, i, (own_share * own * here + rest) + laplacian * applied);
  }
};

/// By the paper's stencil or by the self-adjoint one, which holds only beyond the closures.
template <int Dim, int Order, GridKind Kind, bool SelfAdjoint, class Number>
struct LaplacianSum {
  using Real = Number;
  static constexpr int radius = Order / 2;

  Coefficients<Real> table;
  LaplacianTerms<Real> terms;

  KOKKOS_FORCEINLINE_FUNCTION Streams<Real> streams() const {
    return {terms.u, terms.result, true};
  }

  template <class Place, class U>
  KOKKOS_FORCEINLINE_FUNCTION void operator()(const Row& row, const Place& i,
                                              const U& round) const {
    decltype(round.value()) applied;
    if constexpr (SelfAdjoint) {
      applied = conservative_laplacian<Dim, Order, Kind == GridKind::skewed>(
          SelfAdjointCoefficients<Dim, Real, Place>{table, row, i}, round);
    } else {
      applied = laplacian<Dim, Order>(
          CoefficientsAt<Dim, Kind, Real, Place>{table, row, row.column(i)}, round);
    }
    terms.finish(row.out.start, i, row.patch.weights<Real>().own, round.value(), applied);
  }
};

/// Where the node of a sparse row lies in the fields that a kernel reads and writes.
struct RowPlace {
  int in, out;
  double own;  ///< the weight of U(n) in its grid's step
};

/// The same sum by sparse rows, for the closures.
template <class Real>
struct RowSums {
  RowViews rows;
  const RowPlace* places;
  LaplacianTerms<Real> terms;

  KOKKOS_FORCEINLINE_FUNCTION void operator()(int n) const {
    const RowPlace place = places[n];
    terms.finish(place.out, 0, static_cast<Real>(place.own), terms.u[place.in],
                 static_cast<Real>(rows.times(n, terms.u)));
  }
};

}  // namespace overwave
