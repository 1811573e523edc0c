// Rough times, in nanoseconds a point on one core. Only their ratios decide anything.
#pragma once

#include <cstdint>

#include "discrete/discrete_grid.hpp"
#include "parallel/partition.hpp"
#include "physics/problem.hpp"

namespace overwave {

/// An explicit step, upwinding and interpolation included.
PointCost explicit_cost(const DiscreteGrid& grid, const SchemeSpec& scheme);

/// The entries in a row of the LU factors of a block.
double factor_entries(int dimension, int order, std::int64_t points);

/// The one that the case asks for, or the quickest at this CFL number.
PreconditionerType preconditioner_for(const Problem& problem, double cfl);

struct SolveCost {
  bool direct;
  double time;  ///< with a share of the set-up, for choosing a scheme and a solver
  double step;  ///< of a step alone, beside boxes too large for the cache, for balancing ranks
};

/// The solver that a block gets, and what it adds to a point's step. `copies` blocks share factors.
SolveCost solve_cost(const Problem& problem, int dimension, std::int64_t points, double cfl,
                     int copies);

}  // namespace overwave
