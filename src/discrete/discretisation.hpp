#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "discrete/discrete_grid.hpp"
#include "parallel/communicator.hpp"
#include "parallel/partition.hpp"

namespace overwave {

/// The weights in time of the scheme on one grid. With d2U = U(n+1) - 2 U(n) + U(n-1), a step
/// solves
///   left d2U = right U(n) + dt^2 (forcing f + forcing_tt dt^2 f_tt + right.square L_2 f).
struct StepWeights {
  StepPolynomial left{1, 0, 0}, right{0, 1, 0};
  double forcing = 1, forcing_tt = 0;
};

/// The scheme in time, as time/time_scheme.cpp tabulates it.
struct TimeScheme {
  Accuracy accuracy{};
  StepWeights explicit_step, implicit_step;
  /// These have no term in L L on the right. That of two passes is solved only to order dt^4.
  StepWeights two_pass_step, self_adjoint_implicit_step;
  double data_step = 0;  ///< how far the time of the data moves in a step: dt, but for WaveHoltz
};

/// Implicit grids that interpolate from one another, and so are solved for together.
struct ImplicitBlock {
  std::vector<int> grids;
  std::int64_t points = 0;
  bool direct = true;  ///< factored at set-up; otherwise left to the Krylov solver
};

/// How an implicit grid that needs no matrix slows its stiff waves; see time/matrix_free.
enum class MatrixFree { none, lines, polynomial };

/// The time step, and how each grid takes it.
struct StepPlan {
  double dt = 0;
  double explicit_dt = 0;  ///< the step of an all-explicit run
  std::int64_t steps = 0;
  TimeScheme scheme;
  std::vector<bool> implicit;           ///< by grid
  std::vector<double> cfl;              ///< by grid
  std::vector<MatrixFree> matrix_free;  ///< by grid
  double polynomial_cfl = 0;  ///< the largest on the grids of the polynomial, Robin walls included
  std::vector<ImplicitBlock> blocks;  ///< of the implicit grids that have a matrix
  PreconditionerType preconditioner = PreconditionerType::jacobi;  ///< of all Krylov blocks
  std::vector<PointCost> costs;                                    ///< by grid
  double overhead = 0;  ///< the nanoseconds that launches and waits add to a step on a GPU
};

/// The grids of the blocks that are not factored, rising.
inline std::vector<int> krylov_grids(const StepPlan& plan) {
  std::vector<int> grids;
  for (const ImplicitBlock& block : plan.blocks) {
    if (!block.direct) grids.insert(grids.end(), block.grids.begin(), block.grids.end());
  }
  std::sort(grids.begin(), grids.end());
  return grids;
}

struct Losses;  // discrete/media/losses.hpp

/// All that is decided before a field is allocated. It is the same on every rank.
struct Discretisation {
  Problem problem;
  OversetGrid overset;
  std::vector<DiscreteGrid> grids;       ///< those of `overset`, with their physics
  std::vector<MediumSurvey> surveys;     ///< by grid
  Relaxation relaxation;                 ///< of the medium's loss, unless WaveHoltz takes it
  std::shared_ptr<const Losses> losses;  ///< null without a loss or an impedance wall
  StepPlan plan;
  Partition partition;
  std::vector<std::string> notes;     ///< for the report
  std::vector<std::string> warnings;  ///< the problem's own among them

  const StepWeights& weights(int grid) const {
    if (takes_two_passes(grid)) return plan.scheme.two_pass_step;
    if (!plan.implicit[grid]) return plan.scheme.explicit_step;
    return grids[grid].self_adjoint() ? plan.scheme.self_adjoint_implicit_step
                                      : plan.scheme.implicit_step;
  }

  bool is_matrix_free(int grid) const { return plan.matrix_free[grid] != MatrixFree::none; }

  /// Whether a grid's step applies its whole Laplacian twice, with the constraints in between.
  bool takes_two_passes(int grid) const {
    return is_matrix_free(grid) ||
           (grids[grid].self_adjoint() && !plan.implicit[grid] && plan.scheme.accuracy.time == 4);
  }

  /// (c dt)^2, for the medium's typical speed.
  double squared_step() const { return std::pow(problem.medium.speed * plan.dt, 2); }

  /// The last step ends at time.end, whatever the rounding.
  double time_of_step(std::int64_t step) const {
    const double product = static_cast<double>(step) * plan.dt;
    const double end = problem.time.end;
    return step == plan.steps && std::abs(product - end) < 1e-14 * end ? end : product;
  }
};

}  // namespace overwave
