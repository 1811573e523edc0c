#include "time/discretise.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "discrete/layers.hpp"
#include "discrete/speed_jumps.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/open_sides.hpp"
#include "time/input_checks.hpp"
#include "time/planner.hpp"

namespace overwave {
namespace {

/// Tries ever smaller spacings, as long as that is quick.
std::optional<double> spacing_that_assembles(Problem problem) {
  for (int attempt = 0; attempt < 6; ++attempt) {
    problem.domain.spacing = std::stod(fmt::format("{:.1e}", *problem.domain.spacing / 2));
    const NodeEstimate nodes = estimate_nodes(problem.domain, problem.scheme.order);
    if (nodes.uniform > 4e7 || nodes.curvilinear > 1e6) break;
    try {
      assemble_overset(build_grids(problem.domain, problem.scheme.order).grids,
                       problem.scheme.order);
      return problem.domain.spacing;
    } catch (const OrphanError&) {
      continue;
    } catch (const InputError&) {
      break;
    }
  }
  return std::nullopt;
}

void warn_about_grids(Discretisation& discrete) {
  const double limit = explicit_limit(discrete.plan.scheme.accuracy);
  std::set<int> warned;
  for (std::size_t number = 0; number < discrete.grids.size(); ++number) {
    const DiscreteGrid& grid = discrete.grids[number];
    std::string warning;
    if (discrete.overset.masks[number].discretisation.empty()) {
      warning = "is not used: later grids cover it, or it lies outside the domain";
    } else if (!discrete.plan.implicit[number] && discrete.plan.cfl[number] > limit + 1e-9) {
      warning = fmt::format("is explicit at CFL {:.3g}, above the stable limit of {:.3g}",
                            discrete.plan.cfl[number], limit);
    }
    if (!warning.empty() && warned.insert(grid.family).second) {
      discrete.warnings.push_back(
          fmt::format(R"({}: grid "{}" {})", grid.origin, grid.name, warning));
    }
  }
}

/// Where blocks have different solvers, the report's one line for the solver does not say enough.
void note_mixed_solvers(Discretisation& discrete) {
  const std::vector<int> iterated = krylov_grids(discrete.plan);
  const std::vector<ImplicitBlock>& blocks = discrete.plan.blocks;
  if (std::none_of(blocks.begin(), blocks.end(), [](const auto& block) { return block.direct; }))
    return;
  std::set<int> noted;
  for (const int number : iterated) {
    const DiscreteGrid& grid = discrete.grids[number];
    if (!noted.insert(grid.family).second) continue;
    discrete.notes.push_back(
        fmt::format(R"(grid "{}" is solved by GMRES, not by factors)", grid.name));
  }
}

NodeEstimate nodes_with_layers(const OversetGrid& overset, const Problem& problem) {
  NodeEstimate nodes;
  for (ComponentGrid grid : overset.grids) {
    add_layers(grid, layer_cells(problem, grid), overset.order);
    (grid.is_box() ? nodes.uniform : nodes.curvilinear) += static_cast<double>(grid.nodes.size());
  }
  return nodes;
}

/// Orders whose row in the table has no curved kernels have no wall conditions either.
void check_order(const DiscreteGrid& grid, const Problem& problem) {
  const bool walled = std::any_of(grid.boundaries.begin(), grid.boundaries.end(),
                                  [](const auto& wall) { return wall.has_value(); });
  if (accuracy_of(problem.scheme.order).curved ||
      (grid.is_box() && !grid.relative_speed && !walled))
    return;
  throw InputError(
      grid.origin,
      fmt::format(R"(grid "{}": order {} is only for boxes without walls, in a uniform medium)",
                  grid.name, problem.scheme.order),
      "Use order 4.");
}

/// Opens the absorbing sides, and puts the medium and the boundaries on the grids.
void add_physics(Discretisation& discrete) {
  OversetGrid& overset = discrete.overset;
  for (std::size_t n = 0; n < overset.grids.size(); ++n) {
    ComponentGrid& grid = overset.grids[n];
    open_sides(grid, overset.masks[n], layer_cells(discrete.problem, grid), overset.order,
               discrete.notes);
    check_order(discrete.grids.emplace_back(grid, discrete.problem), discrete.problem);
    check_speed(discrete.grids.back(), overset.masks[n], discrete.problem);
    average_jumps(discrete.grids.back(), overset.masks[n]);
  }
}

}  // namespace

Discretisation plan_discretisation(const Problem& problem, Geometry geometry, int ranks,
                                   double memory, std::optional<double> fixed_dt) {
  Discretisation discrete;
  discrete.problem = problem;
  discrete.overset = assemble_overset(std::move(geometry.grids), problem.scheme.order);
  discrete.notes = std::move(geometry.notes);
  discrete.warnings = problem.warnings;
  const OversetGrid& overset = discrete.overset;
  const NodeEstimate nodes = nodes_with_layers(overset, problem);
  require_memory(problem, nodes, field_memory(problem, nodes), memory);
  add_physics(discrete);
  discrete.plan = plan_steps(discrete, fixed_dt);
  fit_incident_wave(discrete);
  check_signals(discrete);
  check_walls(discrete);
  plan_sources(discrete);

  require_memory(problem, nodes, field_memory(problem, nodes) + solver_memory(discrete), memory);

  std::vector<std::vector<int>> factored;
  for (const ImplicitBlock& block : discrete.plan.blocks) {
    if (block.direct) factored.push_back(block.grids);
  }
  discrete.partition = partition_grids(overset, discrete.plan.costs, factored, ranks);
  discrete.warnings.insert(discrete.warnings.end(), geometry.warnings.begin(),
                           geometry.warnings.end());
  warn_about_grids(discrete);
  note_mixed_solvers(discrete);
  return discrete;
}

Discretisation discretise(const Problem& problem, const Communicator& world,
                          std::optional<double> fixed_dt) {
  const double memory = available_memory(world);
  Discretisation discrete;
  world.together([&] {
    const NodeEstimate nodes = estimate_nodes(problem.domain, problem.scheme.order);
    require_memory(problem, nodes, field_memory(problem, nodes), memory);
    try {
      discrete = plan_discretisation(problem, build_grids(problem.domain, problem.scheme.order),
                                     world.size(), memory, fixed_dt);
    } catch (const OrphanError& error) {
      if (!error.crowded() || !problem.domain.spacing) throw;
      const auto spacing = spacing_that_assembles(problem);
      if (!spacing) throw;
      throw InputError("", fmt::format("{} domain.spacing = {} works.", error.what(), *spacing),
                       "");
    }
  });
  return discrete;
}

Discretisation discretise(const Problem& problem, Geometry geometry, const Communicator& world,
                          std::optional<double> fixed_dt) {
  const double memory = available_memory(world);
  Discretisation discrete;
  world.together([&] {
    discrete = plan_discretisation(problem, std::move(geometry), world.size(), memory, fixed_dt);
  });
  return discrete;
}

}  // namespace overwave
