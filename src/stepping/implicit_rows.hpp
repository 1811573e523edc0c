#pragma once

#include <vector>

#include "operators/sparse_rows.hpp"
#include "stepping/regions.hpp"

namespace overwave {

/// Rows on slots, so a closure must fill those that are not unknowns.
struct KrylovRows : SparseRows {
  std::vector<double> volumes, inverse_diagonal;
};

/// This rank's rows of (I - alpha2 L + alpha4 L2 L2 [+ D]). Factored rows are divided by their
/// diagonals, for the pivots' sake. Krylov rows are multiplied by their points' volumes, which
/// makes them as near symmetric as they can be.
struct ImplicitRows {
  std::vector<int> slots;      ///< of the unknowns: those of factored blocks, then Krylov's
  std::vector<double> scales;  ///< by unknown: what its row is multiplied by
  TargetedRows edge;  ///< for the unknowns that have any: the weights on slots with known values
  std::vector<SystemFamily> factored;  ///< with ghosts and interpolation points eliminated
  KrylovRows krylov;
};

ImplicitRows assemble_implicit_rows(const Share& share);

}  // namespace overwave
