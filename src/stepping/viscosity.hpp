// The term -v L2 W of the upwind corrections on curved grids.
//
// Where grid lines bend or stretch, high differences along them are no loss for every smooth field,
// and upwinding alone would feed some modes. L2 takes from every mode at every point. Its weight
// falls with the bend across a cell, so the scheme keeps its order.
#pragma once

#include "operators/stencil.hpp"
#include "stepping/problem.hpp"

namespace overwave {

class Viscosity {
 public:
  Viscosity(const Problem& problem, int grid);

  /// v, for an L2 that includes (c dt)^2.
  double at(const LaplacianCoefficients& c) const;

 private:
  int dimension_, order_;
  double squared_step_;
  double bend_ = 0;  ///< the turn or stretch of a grid line across a cell, on average
  double strength_ = 0;
  double room_ = 0;  ///< what upwinding leaves of the shortest wave, for this term to take
};

}  // namespace overwave
