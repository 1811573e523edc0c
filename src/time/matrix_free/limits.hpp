// Implicit steps that need no matrix. With r = dt^2 (L u + f), which an explicit pass leaves, both
// take the second difference as
//   a = P r,   d2U = Q (r + dt^2 L a / 12).
// With P = Q = 1 that is an explicit step of order 4. Line solves make both the inverse of a mass
// that is large only for the stiff waves. That mass must be the one under which L is
// symmetric, or stiff waves would drive smooth ones. The polynomial is P alone.
#pragma once

#include "discrete/discrete_grid.hpp"

namespace overwave {

/// Lines get their added mass where the CFL number along them is above this.
inline constexpr double soft_line_cfl = 0.7;

/// The largest CFL number of the polynomial. Rounding errors grow as its sixth power.
inline constexpr double most_polynomial_cfl = 60;

/// What line solves can do on a grid.
struct LineLimit {
  int axis = -1;            ///< that of the thinnest cells at a wall; negative if there is no wall
  double longest_step = 0;  ///< for a typical speed of 1
};

/// Whether a grid has the kernels and the spectrum that a matrix-free solve needs: it is curved,
/// has no absorbing side, and is orthogonal or self-adjoint.
bool can_be_matrix_free(const DiscreteGrid& grid);

/// The axis of `LineLimit`.
int line_axis(const DiscreteGrid& grid, const GridMask& mask);

LineLimit line_limit(const DiscreteGrid& grid, const GridMask& mask);

/// The most that the cross terms of a skewed grid add to the stiffness along any axis, as a factor.
double skew_factor(const DiscreteGrid& grid, const Metric& metric);

/// The advanced nodes at which a line along the axis can have added mass: those whose neighbours on
/// it are discretisation points.
IndexSet inner_line_nodes(const DiscreteGrid& grid, const GridMask& mask, int axis);

}  // namespace overwave
