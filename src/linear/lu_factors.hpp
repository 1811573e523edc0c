#pragma once

#include <vector>

#include "core/sparse_rows.hpp"

namespace overwave {

/// P S A Q = L U, by rows.
struct LuFactors {
  SparseRows lower, upper;  ///< without their diagonals; that of L is 1
  std::vector<double> inverse_diagonal;
  std::vector<double> scales;      ///< S
  std::vector<int> rows, columns;  ///< where each row and column of A is in the factors
};

/// Factors a square matrix, scaled to a unit diagonal, in a fill-reducing order. Entries of a row
/// that share a column are summed. Throws RunError if the matrix is singular.
LuFactors factor(const SparseRows& matrix);

/// ILU(0): the same with no scaling or reordering, and no entry where the matrix has none. Columns
/// must not repeat in a row.
LuFactors factor_incompletely(const SparseRows& matrix);

}  // namespace overwave
