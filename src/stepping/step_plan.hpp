#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "case/spec.hpp"
#include "overset/overset_grid.hpp"
#include "parallel/partition.hpp"

namespace overwave {

/// Implicit grids that interpolate from one another, and so are solved for together.
struct ImplicitBlock {
  std::vector<int> grids;
  std::int64_t points = 0;
  bool direct = true;  ///< factored at set-up; otherwise left to the Krylov solver
};

/// The time step, and how each grid takes it.
struct StepPlan {
  double dt = 0;
  double explicit_dt = 0;  ///< the step of an all-explicit run
  std::int64_t steps = 0;
  std::vector<bool> implicit;  ///< by grid
  std::vector<double> cfl;     ///< by grid
  std::vector<ImplicitBlock> blocks;
  PreconditionerType preconditioner = PreconditionerType::jacobi;  ///< of all Krylov blocks
  std::vector<PointCost> costs;                                    ///< by grid
};

/// The grids of the blocks that are not factored, rising.
std::vector<int> krylov_grids(const StepPlan& plan);

/// Chooses the implicit grids, their solvers and the step. The choice does not depend on the
/// number of ranks. A `fixed_dt` is used as it is, and the steps then reach the first time at or
/// past the end. Throws InputError.
StepPlan plan_steps(const CaseSpec& spec, const OversetGrid& overset,
                    std::optional<double> fixed_dt = {});

}  // namespace overwave
