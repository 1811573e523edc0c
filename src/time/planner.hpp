// Planning a run: its costs in time and memory, its scheme, its step and its sources. Times are
// rough, in nanoseconds a point on one core or one GPU, and only their ratios decide anything.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "discrete/discretisation.hpp"
#include "geometry/build_grids.hpp"
#include "time/earlier_run.hpp"
#include "time/gpu_model.hpp"

namespace overwave {

/// What a run is planned for.
struct Hardware {
  double memory = HUGE_VAL;  ///< the bytes of the hosts, over all ranks
  std::optional<Gpu> gpu;
};

/// An explicit step, upwinding and interpolation included.
PointCost explicit_cost(const DiscreteGrid& grid, const SchemeSpec& scheme);
PointCost explicit_cost(const DiscreteGrid& grid, const SchemeSpec& scheme, const GpuPrices& gpu);

/// Those of a step on one rank, but for the solvers' own. The plan need not have been made.
int step_launches(const Discretisation& discrete, bool solves, bool matrix_free);

/// The one that the case asks for, or the quickest at this CFL number.
PreconditionerType preconditioner_for(const Problem& problem, double cfl);

struct SolveCost {
  bool direct;
  double time;      ///< with a share of the set-up, for choosing a scheme and a solver
  double step;      ///< of a step alone, beside boxes too large for the cache, for balancing ranks
  double overhead;  ///< of its launches and waits, which all blocks with this solver share
};

/// What the cost of solving an implicit block depends on.
struct BlockFacts {
  int dimension;
  std::int64_t points;
  double cfl;
  bool curved;    ///< it has a grid that is not a box
  int copies;     ///< the blocks that share its factors, itself included
  double memory;  ///< the bytes that its factors may take
};

/// The bytes that factoring a block takes.
double factor_memory(int dimension, int order, std::int64_t points);

/// What each solver would take for a block.
struct SolverPrices {
  double factoring, substituting, substituting_beside_boxes, iterating;
  double factor_bytes;
  double typical_steps;          ///< of a run
  double worth_changing = 0.15;  ///< the seconds that the less usual solver must save
  double direct_overhead = 0, krylov_overhead = 0;  ///< a step, whatever the points
};

SolverPrices solver_prices(const Problem& problem, const BlockFacts& block);
SolverPrices solver_prices(const Problem& problem, const BlockFacts& block, const GpuPrices& gpu);

/// The solver that a block gets, and what it adds to a point's step. Without `steps` the choice is
/// for a run of typical length. It changes with them only where that saves much time.
SolveCost solve_cost(const Problem& problem, const BlockFacts& block, const SolverPrices& prices,
                     std::optional<double> steps);

/// The bytes that all the ranks may use together, within the limits set on them. Collective.
double available_memory(const Communicator& world);

/// The fields and coefficients.
double field_memory(const Problem& problem, const NodeEstimate& nodes);

/// The part of them that is on a GPU.
double device_memory(const Problem& problem, const NodeEstimate& nodes);

/// The implicit matrices, their factors and the Krylov vectors.
double solver_memory(const Discretisation& discrete, bool on_gpu);

/// Throws InputError, saying how much is needed, unless the fields fit in the hosts and in their
/// GPUs. Once there is a plan, its solvers must fit too.
void require_memory(const Problem& problem, const NodeEstimate& nodes, const Hardware& hardware,
                    const Discretisation* planned = nullptr);

/// The scheme for a problem that takes `steps` steps of dt, which for WaveHoltz make one period.
TimeScheme time_scheme(const Problem& problem, double dt, std::int64_t steps);

/// Chooses the implicit grids, their solvers, the step and the scheme in time. The choice does not
/// depend on the number of ranks. An earlier run's step is used as it is, and the steps then reach
/// the first time at or past the end. The grids that get line solves must then be made
/// self-adjoint. Factors must fit in the memory of `room`. Throws InputError.
StepPlan plan_steps(const Discretisation& discrete, const Hardware& room,
                    const std::optional<EarlierRun>& earlier = {});

/// "none", or those of "direct", "gmres", "cg", "lines" and "polynomial" that are used, joined by
/// "+".
std::string solver_names(const Discretisation& discrete);

/// Whether the problem is one self-adjoint grid without wall data, and its step has a symmetric
/// matrix on each side.
bool has_conserved_energy(const Discretisation& discrete);

/// The steps of `dt` that reach `end`. It forgives the rounding error in, say, 0.7 / 0.01.
double steps_to_reach(double end, double dt);

/// The modelled nanoseconds of a step, if one rank held every grid.
double step_cost(const Discretisation& discrete, const StepPlan& plan);

/// Makes a planned problem ready for what drives it: turns an incident wave into wall data and
/// forcing, marks the forced walls, checks where sources and receivers lie, and warns of signals
/// that the grid cannot carry. Throws InputError.
void plan_sources(Discretisation& discrete);

}  // namespace overwave
