#pragma once

#include "kernels/sparse_rows.hpp"
#include "kernels/two_pass/laplacian_sum.hpp"

namespace overwave {

/// A node's term of d . M A d + u . M K v, with d = u - v, for the step A d2U = -K U. Each L
/// includes (c dt)^2, A = 1 + linear L + square S, and K = -L - twice L L.
template <class Real>
struct EnergyTerms {
  const RowPlace* places;
  const double* masses;
  RowViews squared;                 ///< S; read only if `square` is not zero
  const Real *u, *v, *of_u, *of_v;  ///< the last two are L u and L v
  double linear, square, twice;

  KOKKOS_INLINE_FUNCTION double operator()(int n) const {
    const int at = places[n].in;
    const double now = u[at], d = now - v[at], applied = of_u[at], earlier = of_v[at];
    double left = d + linear * (applied - earlier);
    if (square != 0) left += square * (squared.times(n, u) - squared.times(n, v));
    return masses[n] * (d * left - (now + twice * applied) * earlier);
  }
};

}  // namespace overwave
