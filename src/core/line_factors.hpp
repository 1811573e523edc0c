// A line solve multiplies by (M + E^T W E)^-1 M. M holds the masses of a line's nodes, and E is
// dt^2 times the second derivative along it, with a row for each stiff node. W^-1 is tridiagonal.
// By Woodbury's identity that is 1 - M^-1 E^T (W^-1 + E M^-1 E^T)^-1 E, whose matrix is well
// conditioned at any CFL number.
#pragma once

namespace overwave {

/// A row of E, and the factors L D L^T of that pentadiagonal matrix.
struct LineRow {
  double behind, ahead;       ///< E's weights on the rises to the two neighbours
  double next, after_next;    ///< the entries of L below the diagonal, in this row's column
  double inverse_pivot;       ///< of D
  double inverse_mass_ahead;  ///< zero if that node's value is given
};

struct SolvedLine {
  int slot, stride;  ///< of the nodes that have rows
  int rows;
  int first_row;  ///< in the table, where two rows that hold only masses come before it
};

}  // namespace overwave
