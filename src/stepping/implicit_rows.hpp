#pragma once

#include <vector>

#include "operators/sparse_rows.hpp"
#include "stepping/regions.hpp"

namespace overwave {

/// Rows on slots, so a closure must fill those that are not unknowns. Each is multiplied by its
/// point's volume, which makes them as near symmetric as they can be.
struct KrylovRows : TargetedRows {
  std::vector<double> volumes, inverse_diagonal;
};

/// This rank's rows of (I - alpha2 L + alpha4 L2 L2 [+ D]).
struct ImplicitRows {
  std::vector<SystemFamily> factored;  ///< with ghosts and interpolation points eliminated
  std::vector<int> factored_slots;     ///< of their unknowns
  KrylovRows krylov;
  TargetedRows edge;  ///< the weights on slots with known values, for the rows that have any
};

ImplicitRows assemble_implicit_rows(const Share& share);

}  // namespace overwave
