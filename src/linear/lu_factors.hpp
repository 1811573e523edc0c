#pragma once

#include <vector>

#include "core/sparse_rows.hpp"

namespace overwave {

/// Fill decays away from the diagonal, quickly at a low CFL number. Beside a unit diagonal, less
/// than this is no more than rounding error.
inline constexpr double negligible_fill = 1e-17;

/// Less than this is dropped even in the middle of a calculation, before it decays into denormal
/// numbers, which are slow.
inline constexpr double vanishing_fill = 1e-60;

[[noreturn]] void throw_singular();

/// What each row is multiplied by to make its diagonal 1.
std::vector<double> unit_diagonal_scales(const SparseRows& matrix);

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

/// The dense inverse X of S A, row after row. Each row comes from a solve of its own, which makes
/// X S A - I small, so that X S b is as accurate as substitution. By columns, the error could grow
/// as the square of the condition number.
std::vector<double> inverse_by_rows(const LuFactors& factors);

/// ILU(0): `factor` with no scaling or reordering, and no entry where the matrix has none. Columns
/// must not repeat in a row.
LuFactors factor_incompletely(const SparseRows& matrix);

}  // namespace overwave
