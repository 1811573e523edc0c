// What a problem costs, in time a point and in memory.
#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <set>
#include <string>

#include "geometry/absorbing_layer.hpp"
#include "linear/staged_cost.hpp"
#include "time/case_probes.hpp"
#include "time/planner.hpp"

namespace overwave {
namespace {

double node_memory() {
  double bytes =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const char* file :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    double limit = 0;
    if (std::ifstream(file) >> limit) bytes = std::min(bytes, limit);
  }
  return bytes;
}

std::string describe_bytes(double bytes) {
  for (const char* unit : {"kB", "MB", "GB"}) {
    bytes /= 1000;
    if (bytes < 999) return fmt::format("{:.3g} {}", bytes, unit);
  }
  return fmt::format("{:.3g} TB", bytes / 1000);
}

/// The entries in a row of the LU factors of a block.
double factor_entries(int dimension, int order, std::int64_t points) {
  const double n = std::max(static_cast<double>(points), 16.0);
  const double fill = dimension == 1   ? 5
                      : dimension == 2 ? 16 * std::pow(n, 0.26)
                                       : 15 * std::sqrt(n);
  return order > 2 ? fill : fill / 3;
}

}  // namespace

PointCost explicit_cost(const DiscreteGrid& grid, const SchemeSpec& scheme) {
  const int d = grid.dimension;
  const int passes = scheme.upwind.type == UpwindType::none ? 0 : scheme.upwind.corrections;
  const double size = d * order_on(grid, scheme.order) / 8.0;
  const double correction = 1.5 * size * passes;
  const double interpolation =
      (passes + 1) * (5 + 0.4 * std::pow(accuracy_of(scheme.order).curved + 1, d));
  if (!grid.is_box()) {
    const double advance = (grid.mapping->orthogonal() ? 4 : 8) * size;
    return {(grid.self_adjoint() ? 1.5 : 1) * (advance + 1.5 * correction), interpolation,
            3 * size};
  }
  const double advance = (grid.dense ? 4.5 : grid.relative_speed ? 3 : 1.5) * size;
  const double layer = has_supergrid(grid) ? 8 * size - advance : 3 * size;
  if (!scheme.upwind.reach) return {advance + correction, interpolation, layer - correction};
  // The damping band is counted with the interpolation points that it follows.
  return {advance, interpolation + correction * *scheme.upwind.reach, layer};
}

double factor_memory(int dimension, int order, std::int64_t points) {
  constexpr double bytes_an_entry = 20;
  return bytes_an_entry * factor_entries(dimension, order, points) * static_cast<double>(points);
}

PreconditionerType preconditioner_for(const Problem& problem, double cfl) {
  if (problem.solver.preconditioner != PreconditionerType::automatic)
    return problem.solver.preconditioner;
  return cfl < 0.8 ? PreconditionerType::jacobi
         : cfl < 7 ? PreconditionerType::chebyshev
                   : PreconditionerType::multigrid;
}

SolverPrices solver_prices(const Problem& problem, const BlockFacts& block) {
  constexpr double moving_data = 10;
  const int order = problem.scheme.order;
  const bool solid = block.dimension == 3;
  const double entries = factor_entries(block.dimension, order, block.points);
  SolverPrices prices{};
  prices.typical_steps = 500;
  prices.factor_bytes = factor_memory(block.dimension, order, block.points);
  prices.factoring = (solid ? 55 + 0.025 * entries : 25 + 0.25 * entries) * entries / block.copies;
  prices.substituting = moving_data + entries * std::max(0.1, 0.5 / block.copies);
  prices.substituting_beside_boxes = moving_data + entries * std::max(0.1, 0.3 / block.copies);

  // Chebyshev's degree grows with the CFL number, until multigrid takes over. Its iterations then
  // stay steady, except round the tiny cells at a curve's corners.
  const double corners = block.curved && !solid ? std::pow(std::max(block.cfl / 30, 1.0), 0.7) : 1;
  const double iterating =
      std::min(60 + 180 * block.cfl, 1500.0) * std::pow(block.dimension / 2.0, 2.5) * corners;
  prices.iterating = moving_data + iterating * (order > 2 ? 1 : 0.35);
  return prices;
}

SolveCost solve_cost(const Problem& problem, const BlockFacts& block, const SolverPrices& prices,
                     std::optional<double> steps) {
  const SolveCost direct{true, prices.substituting + prices.factoring / prices.typical_steps,
                         prices.substituting_beside_boxes, prices.direct_overhead};
  const SolveCost krylov{false, prices.iterating, prices.iterating, prices.krylov_overhead};
  if (problem.solver.method != SolverMethod::automatic)
    return problem.solver.method == SolverMethod::direct ? direct : krylov;

  // One rank holds all of a block's factors, and in 3D they soon outgrow everything else.
  if (prices.factor_bytes > std::min(block.memory, 8e9)) return krylov;
  const double points = static_cast<double>(block.points) * block.copies;
  const auto by_factors = [&](double count) {
    return 1e-9 * (points * prices.factoring +
                   count * (points * prices.substituting + prices.direct_overhead));
  };
  const auto by_iteration = [&](double count) {
    return 1e-9 * count * (points * prices.iterating + prices.krylov_overhead);
  };
  const bool usually_direct =
      by_factors(prices.typical_steps) < by_iteration(prices.typical_steps) &&
      (block.dimension < 3 || prices.factor_bytes < 8e8);
  if (!steps) return usually_direct ? direct : krylov;

  // The usual solver is kept unless the other is clearly quicker, so that a run which is made a
  // little longer or shorter repeats its steps to the last digit.
  const double usual = usually_direct ? by_factors(*steps) : by_iteration(*steps);
  const double other = usually_direct ? by_iteration(*steps) : by_factors(*steps);
  const bool change = usual > 1.3 * other + prices.worth_changing;
  return usually_direct != change ? direct : krylov;
}

double available_memory(const Communicator& world) {
  double bytes = node_memory() / world.ranks_on_node();
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    rlimit limit{};
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
      bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    }
  }
  return world.sum(bytes);
}

double field_memory(const Problem& problem, const NodeEstimate& nodes) {
  // Two time levels and one more for the first step; a built-in exact solution keeps two.
  const double word = problem.scheme.precision == Precision::single_words ? 4 : 8;
  const double fields = word * (3 + (problem.exact ? 2 : 0) + medium_fields(problem));
  const bool all_damped =
      problem.scheme.upwind.type != UpwindType::none && !problem.scheme.upwind.reach;
  const double scratch = 2 * word;
  constexpr double coefficients = 160;  // on the device, and on the host while they are made
  return 1.03 * (nodes.matched * word * (problem.scheme.order + 1) +
                 nodes.uniform * (fields + (all_damped ? scratch : 0)) +
                 nodes.curvilinear * (fields + scratch + coefficients));
}

double solver_memory(const Discretisation& discrete, bool on_gpu) {
  const OversetGrid& overset = discrete.overset;
  const StepPlan& plan = discrete.plan;
  double bytes = 0;
  for (int grid = 0; grid < static_cast<int>(discrete.grids.size()); ++grid) {
    constexpr double band_fields = 6 * 8;
    if (discrete.takes_two_passes(grid))
      bytes += band_fields * static_cast<double>(discrete.grids[grid].nodes.size());
  }
  std::set<const void*> factored;
  for (const ImplicitBlock& block : plan.blocks) {
    const auto points = static_cast<double>(block.points);
    const int d = overset.dimension;
    if (!block.direct) {
      const int entries = overset.order > 2 ? 2 * d * (d + 1) + 1 : 2 * d + 1;
      const bool levels = plan.preconditioner == PreconditionerType::multigrid;
      bytes += points * (450 + 20 * entries + (levels ? 150 * d : 0));
    } else if (factored.insert(operator_identity(discrete.grids[block.grids[0]])).second) {
      bytes += on_gpu ? estimate_staged_solve(d, overset.order, {{block.points}}).device_bytes
                      : factor_memory(d, overset.order, block.points);
    }
  }
  return bytes;
}

void require_memory(const Problem& problem, const NodeEstimate& nodes, const Hardware& hardware,
                    const Discretisation* planned) {
  const auto require = [&](bool on_gpu, double fields, double available) {
    const double needed = fields + (planned != nullptr ? solver_memory(*planned, on_gpu) : 0);
    if (needed <= available) return;
    throw InputError(
        problem.file,
        fmt::format(
            "the case has about {:.3g} points and needs about {} of {}memory, but there is {}",
            nodes.uniform + nodes.curvilinear, describe_bytes(needed), on_gpu ? "device " : "",
            describe_bytes(available)),
        fields <= available
            ? R"(Most is for the implicit solver. Step fewer grids implicitly, set solver.method )"
              R"(to "auto", or raise domain.spacing.)"
        : on_gpu ? "Raise domain.spacing, lower the cell counts, or run on more GPUs."
                 : "Raise domain.spacing, lower the cell counts, or run on more nodes.");
  };
  if (hardware.gpu) require(true, device_memory(problem, nodes), hardware.gpu->memory);
  require(false, field_memory(problem, nodes), hardware.memory);
}

}  // namespace overwave
