#include "stepping/cost_model.hpp"

#include <algorithm>
#include <cmath>

namespace overwave {

PointCost explicit_cost(const ComponentGrid& grid, const SchemeSpec& scheme) {
  const int d = grid.dimension;
  const int passes = scheme.upwind.type == UpwindType::none ? 0 : scheme.upwind.corrections;
  const double size = d * scheme.order / 8.0;
  const double correction = 1.5 * size * passes;
  const double interpolation = (passes + 1) * (5 + 0.4 * std::pow(scheme.order + 1, d));
  if (!grid.mapping->uniform()) {
    return {(grid.mapping->orthogonal() ? 4 : 8) * size + 1.5 * correction, interpolation};
  }
  if (!scheme.upwind.reach) return {1.5 * size + correction, interpolation};
  // The damping band is counted with the interpolation points that it follows.
  return {1.5 * size, interpolation + correction * *scheme.upwind.reach};
}

double factor_entries(int dimension, int order, std::int64_t points) {
  const double n = std::max(static_cast<double>(points), 16.0);
  const double fill = dimension == 1   ? 5
                      : dimension == 2 ? 16 * std::pow(n, 0.26)
                                       : 7 * std::sqrt(n);
  return order == 4 ? fill : fill / 3;
}

SolveCost solve_cost(const CaseSpec& spec, int dimension, std::int64_t points, double cfl,
                     int copies) {
  constexpr double moving_data = 10;
  constexpr double typical_steps = 500;  // not this run's own: a restart may lengthen it
  constexpr double most_entries = 3e8;
  const int order = spec.scheme.order;
  const double entries = factor_entries(dimension, order, points);
  const double factoring = (40 + 0.5 * entries) * entries / (copies * typical_steps);
  const SolveCost direct{true, moving_data + factoring + entries * std::max(0.25, 1.0 / copies)};

  // Jacobi iterations grow as the square root of the condition number, cfl^order.
  const double iterations = 6 + 12 * std::pow(cfl, order / 2);
  const SolveCost krylov{false, moving_data + iterations * (20 + 2.5 * dimension * order)};

  if (spec.solver.method != SolverMethod::automatic) {
    return spec.solver.method == SolverMethod::direct ? direct : krylov;
  }
  const bool fits = entries * static_cast<double>(points) < most_entries;
  return fits && direct.time < krylov.time ? direct : krylov;
}

}  // namespace overwave
