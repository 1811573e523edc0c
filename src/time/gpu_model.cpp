#include "time/gpu_model.hpp"

#include <algorithm>

#include "geometry/absorbing_layer.hpp"
#include "linear/staged_cost.hpp"
#include "time/case_probes.hpp"
#include "time/planner.hpp"

namespace overwave {
namespace {

double word_bytes(const SchemeSpec& scheme) {
  return scheme.precision == Precision::single_words ? 4 : 8;
}

int corrections(const SchemeSpec& scheme) {
  return scheme.upwind.type == UpwindType::none ? 0 : scheme.upwind.corrections;
}

}  // namespace

PointCost explicit_cost(const DiscreteGrid& grid, const SchemeSpec& scheme, const GpuPrices& gpu) {
  const int d = grid.dimension;
  const int passes = corrections(scheme);
  const double word = word_bytes(scheme) / gpu.bytes;
  // Each row of a donor block is two sectors of 32 bytes, which half the time a neighbour has read.
  const double interpolation =
      (passes + 1) * (16 + 8 * d + 32 * std::pow(accuracy_of(scheme.order).curved + 1, d - 1)) /
      gpu.bytes;
  // A correction reads W, changes U(n+1) and writes W. Bands and shells fill half of their lanes.
  const double correction = 4 * word * passes;
  const double layer = (has_supergrid(grid) ? 7 : 3 + 2 * scheme.order) * word;
  if (!grid.is_box()) {
    const double coefficients = word * (2 * d + (grid.mapping->orthogonal() ? 0 : d * (d - 1) / 2));
    const double advance =
        scheme.order == 2 ? 4 * word + coefficients : 7 * word + 2 * coefficients;
    return {1.5 * (advance + correction + passes * (coefficients + (d + 1) * word)), interpolation,
            layer};
  }
  const double advance = (grid.dense            ? 8 + 2 * grid.dimension
                          : grid.relative_speed ? 4
                                                : 3) *
                         (scheme.order > 4 ? 2 : 1) * word;
  if (!scheme.upwind.reach) return {advance + correction, interpolation, layer - correction};
  const double band = 2 * correction * *scheme.upwind.reach / halo_width(scheme.order);
  return {advance, interpolation + band, layer};
}

SolverPrices solver_prices(const Problem& problem, const BlockFacts& block, const GpuPrices& gpu) {
  const int order = problem.scheme.order;
  const StagedCost staged =
      estimate_staged_solve(block.dimension, order, {{block.points, block.copies}});
  const double points = static_cast<double>(block.points) * block.copies;
  SolverPrices prices = solver_prices(problem, block);
  // A GPU's steps are so quick that its users ask for many more of them.
  prices.typical_steps = 20000;
  prices.worth_changing = 2;
  // The host factors and inverts. In 3D the time for a weight grows with the length of the rows.
  const double weights = staged.device_bytes / sizeof(double);
  const double row = block.dimension == 3 ? weights / static_cast<double>(block.points) : 0;
  prices.factoring = weights * (40 + 0.1 * row) / points;
  prices.factor_bytes = std::max(prices.factor_bytes, staged.device_bytes);
  prices.substituting = prices.substituting_beside_boxes =
      std::max(staged.bytes_read / gpu.bytes, staged.multiplications / gpu.multiplications) /
      points;
  prices.direct_overhead = staged.stages * gpu.launch;

  // An iteration is bound by memory on either machine, and a core moves about 8 bytes a nanosecond.
  prices.iterating *= 8 / gpu.bytes;
  // Multigrid halves the points until it can invert a level, and is the better for having no other.
  const double levels = std::ceil(std::log2(std::max(points / most_inverted_points, 1.0)));
  const double iterations = levels == 0 ? 7 : 12;
  const double preconditioner =
      block.cfl < 0.8 ? 1 : (order == 2 ? 1 : 2) * (block.cfl < 7 ? 2 * block.cfl : 3 + 6 * levels);
  prices.krylov_overhead = iterations * ((6 + preconditioner) * gpu.launch + gpu.wait);
  return prices;
}

int step_launches(const Discretisation& discrete, bool solves, bool matrix_free) {
  const Problem& problem = discrete.problem;
  const auto any_grid = [&](const auto& test) {
    return std::any_of(discrete.grids.begin(), discrete.grids.end(), test) ? 1 : 0;
  };
  const int curved = any_grid([](const DiscreteGrid& grid) { return !grid.is_box(); });
  const int open = any_grid([](const DiscreteGrid& grid) { return grid.layer != nullptr; });
  const int data = any_grid([](const DiscreteGrid& grid) {
    return std::any_of(grid.boundaries.begin(), grid.boundaries.end(),
                       [](const auto& wall) { return wall && wall->data; });
  });
  const int passes = discrete.grids.size() > 1 || curved > 0 ? corrections(problem.scheme) : 0;
  const int update = 1 + (problem.scheme.order > 2 ? curved : 0) +
                     (discrete.overset.dimension == 3 && passes > 0 ? 1 : 0) +
                     medium_fields(problem) + (problem.scheme.order > 4 ? 1 : 0);
  const int terms = 3 * open + (problem.excitation ? 4 : 0);
  const int upwinding =
      2 * passes + (passes > 0 && (solves || matrix_free || data + terms > 0) ? 1 : 0);
  const int closing = 1 + data + (data > 0 || problem.excitation ? 1 : 0);
  const int around_solve = problem.scheme.precision == Precision::single_words ? 8 : 3;
  const int self_adjoint = any_grid([](const DiscreteGrid& grid) { return grid.self_adjoint(); });
  const int second_pass = matrix_free || (self_adjoint > 0 && problem.scheme.order > 2) ? 6 : 0;
  return update + terms + (solves ? around_solve : 0) + upwinding + closing + second_pass +
         self_adjoint * (1 + passes);
}

double device_memory(const Problem& problem, const NodeEstimate& nodes) {
  const double levels = 2 + medium_fields(problem) + (problem.scheme.order > 4 ? 1 : 0);
  const double changes = std::min(corrections(problem.scheme), 2);
  // A curved grid also has L_2 u, and up to 14 coefficients. Halos and bands add about a tenth.
  return 1.1 * word_bytes(problem.scheme) *
         (nodes.matched * (problem.scheme.order + 1) +
          nodes.uniform * (levels + (problem.scheme.upwind.reach ? 0 : changes)) +
          nodes.curvilinear * (levels + changes + 1) +
          14 * (nodes.curvilinear - (problem.medium.varying_speed ? 0 : nodes.repeating)));
}

}  // namespace overwave
