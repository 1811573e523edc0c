#pragma once

#include <vector>

#include "operators/sparse_rows.hpp"
#include "stepping/regions.hpp"

namespace overwave {

/// This rank's rows of (I - alpha2 L + alpha4 L2 L2 [+ D]), each divided by its diagonal. That is
/// the Jacobi preconditioner of the Krylov rows, and equilibrates the factored ones.
struct ImplicitRows {
  std::vector<int> slots;              ///< of the unknowns: those of factored blocks, then Krylov's
  std::vector<double> scales;          ///< by unknown: the inverse of the diagonal
  SparseRows edge;                     ///< by unknown: the weights on slots that hold known values
  std::vector<SystemFamily> factored;  ///< with ghosts and interpolation points eliminated
  SparseRows krylov;  ///< on slots, so a closure must fill those that are not unknowns
};

ImplicitRows assemble_implicit_rows(const Share& share);

}  // namespace overwave
