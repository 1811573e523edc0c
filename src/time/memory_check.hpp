// Refuses a case that cannot fit, before anything of its size is allocated.
#pragma once

#include "discrete/discretisation.hpp"
#include "geometry/build_grids.hpp"
#include "parallel/communicator.hpp"

namespace overwave {

/// The bytes that all the ranks may use together, within the limits set on them. Collective.
double available_memory(const Communicator& world);

/// The fields and coefficients.
double field_memory(const Problem& problem, const NodeEstimate& nodes);

/// The implicit matrices, their factors and the Krylov vectors.
double solver_memory(const Discretisation& discrete);

/// Throws InputError, saying how much is needed, if it is more than there is.
void require_memory(const Problem& problem, const NodeEstimate& nodes, double needed,
                    double available);

}  // namespace overwave
