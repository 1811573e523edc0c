#pragma once

#include <vector>

#include "operators/sparse_rows.hpp"

namespace overwave {

/// P A Q = L U, by rows.
struct LuFactors {
  SparseRows lower, upper;  ///< without their diagonals; that of L is 1
  std::vector<double> inverse_diagonal;
  std::vector<int> from;  ///< the row of A that each row of the factors stands for
  std::vector<int> to;    ///< the column of A that each column stands for
};

/// Factors a square matrix whose diagonal is near 1, in a fill-reducing order. Entries of a row
/// that share a column are summed. Throws RunError if the matrix is singular.
LuFactors factor(const SparseRows& matrix);

/// ILU(0): the same with no reordering, and no entry where the matrix has none. Columns must not
/// repeat in a row.
LuFactors factor_incompletely(const SparseRows& matrix);

}  // namespace overwave
