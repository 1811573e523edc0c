#include "time/cost_model.hpp"

#include <algorithm>
#include <cmath>

namespace overwave {

PointCost explicit_cost(const DiscreteGrid& grid, const SchemeSpec& scheme) {
  const int d = grid.dimension;
  const int passes = scheme.upwind.type == UpwindType::none ? 0 : scheme.upwind.corrections;
  const double size = d * scheme.order / 8.0;
  const double correction = 1.5 * size * passes;
  const double interpolation = (passes + 1) * (5 + 0.4 * std::pow(scheme.order + 1, d));
  if (!grid.is_box()) {
    return {(grid.mapping->orthogonal() ? 4 : 8) * size + 1.5 * correction, interpolation,
            3 * size};
  }
  const double advance = (grid.relative_speed ? 3 : 1.5) * size;
  const double layer = 8 * size - advance;
  if (!scheme.upwind.reach) return {advance + correction, interpolation, layer - correction};
  // The damping band is counted with the interpolation points that it follows.
  return {advance, interpolation + correction * *scheme.upwind.reach, layer};
}

double factor_entries(int dimension, int order, std::int64_t points) {
  const double n = std::max(static_cast<double>(points), 16.0);
  const double fill = dimension == 1   ? 5
                      : dimension == 2 ? 16 * std::pow(n, 0.26)
                                       : 15 * std::sqrt(n);
  return order == 4 ? fill : fill / 3;
}

PreconditionerType preconditioner_for(const Problem& problem, double cfl) {
  if (problem.solver.preconditioner != PreconditionerType::automatic)
    return problem.solver.preconditioner;
  return cfl < 0.8 ? PreconditionerType::jacobi
         : cfl < 7 ? PreconditionerType::chebyshev
                   : PreconditionerType::multigrid;
}

SolveCost solve_cost(const Problem& problem, int dimension, std::int64_t points, double cfl,
                     int copies) {
  constexpr double moving_data = 10;
  constexpr double typical_steps = 500;  // not this run's own: a restart may lengthen it
  constexpr double most_entries = 4e7;  // about 1 GB while they are made; beyond it, share the work
  const int order = problem.scheme.order;
  const double entries = factor_entries(dimension, order, points);
  const double factoring = (25 + 0.25 * entries) * entries / (copies * typical_steps);
  const SolveCost direct{true, moving_data + factoring + entries * std::max(0.1, 0.5 / copies),
                         moving_data + entries * std::max(0.1, 0.3 / copies)};

  // Chebyshev's degree grows with the CFL number, until multigrid takes over.
  const double iterating = std::min(60 + 180 * cfl, 1500.0) * std::pow(dimension / 2.0, 2.5);
  const double solving = moving_data + iterating * (order == 4 ? 1 : 0.35);
  const SolveCost krylov{false, solving, solving};

  if (problem.solver.method != SolverMethod::automatic) {
    return problem.solver.method == SolverMethod::direct ? direct : krylov;
  }
  const bool fits = entries * static_cast<double>(points) < most_entries;
  return fits && direct.time < krylov.time ? direct : krylov;
}

}  // namespace overwave
