#pragma once

#include <vector>

#include "core/sparse_rows.hpp"
#include "discrete/subdomain.hpp"

namespace overwave {

/// Rows on slots, so the constraints must fill those that are not unknowns. Each is multiplied by
/// its point's volume, which makes them as near symmetric as they can be.
struct KrylovRows : TargetedRows {
  std::vector<double> volumes, inverse_diagonal;
};

/// This rank's rows of the left side of an implicit step, the paper's A_2 (50) or A_4 (57). With
/// monolithic upwinding, as in (23), they include the dissipation.
struct ImplicitRows {
  std::vector<SystemFamily> factored;  ///< with ghosts and interpolation points eliminated
  std::vector<int> factored_slots;     ///< of their unknowns
  KrylovRows krylov;
  TargetedRows edge;  ///< the weights on slots with known values, for the rows that have any
};

ImplicitRows assemble_implicit_rows(const Subdomain& local);

}  // namespace overwave
