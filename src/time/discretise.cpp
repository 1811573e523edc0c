#include "time/discretise.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <utility>

#include "core/setup_stage.hpp"
#include "discrete/layers.hpp"
#include "discrete/speed_jumps.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/open_sides.hpp"
#include "overset/small_boxes.hpp"
#include "time/input_checks.hpp"
#include "time/planner.hpp"
#include "time/spacing_advice.hpp"

namespace overwave {
namespace {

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

/// Small fine boxes are widened, unless that brings them too near to some other grid.
void assemble(Discretisation& discrete, std::vector<ComponentGrid> grids) {
  const int order = discrete.problem.scheme.order;
  std::vector<ComponentGrid> wider = grids;
  const std::vector<std::string> notes = widen_small_boxes(wider);
  if (!notes.empty() && discrete.problem.domain.rules > GridRules::keep_sizes) {
    try {
      discrete.overset = assemble_overset(std::move(wider), order);
      discrete.notes.insert(discrete.notes.end(), notes.begin(), notes.end());
      return;
    } catch (const InputError&) {
      discrete.warnings.push_back(fmt::format(
          "{}: a small fine box has no room to be widened. Check the case with overwave stability",
          discrete.problem.file));
    }
  }
  discrete.overset = assemble_overset(std::move(grids), order);
}

/// Goes through every part of set-up whose success depends on the spacing.
void try_grids(const Problem& problem) {
  Discretisation discrete;
  discrete.problem = problem;
  assemble(discrete, build_grids(problem.domain, problem.scheme.order).grids);
  add_physics(discrete);
}

}  // namespace

Discretisation plan_discretisation(const Problem& problem, Geometry geometry, int ranks,
                                   const Hardware& hardware,
                                   const std::optional<EarlierRun>& earlier) {
  Discretisation discrete;
  discrete.problem = problem;
  discrete.notes = std::move(geometry.notes);
  discrete.warnings = problem.warnings;
  assemble(discrete, std::move(geometry.grids));
  const SetupStage stage("planning the step");
  const OversetGrid& overset = discrete.overset;
  const NodeEstimate nodes = nodes_with_layers(overset, problem);
  require_memory(problem, nodes, hardware);
  add_physics(discrete);
  // Factors may take half of what the fields leave.
  Hardware room = hardware;
  room.memory = (room.memory - field_memory(problem, nodes)) / 2;
  if (room.gpu) room.gpu->memory = (room.gpu->memory - device_memory(problem, nodes)) / 2;
  discrete.plan = plan_steps(discrete, room, earlier);
  fit_incident_wave(discrete);
  check_signals(discrete);
  check_walls(discrete);
  plan_sources(discrete);

  require_memory(problem, nodes, hardware, &discrete);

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

Discretisation discretise(const Problem& stated, const Communicator& world,
                          const std::optional<EarlierRun>& earlier, const std::optional<Gpu>& gpu) {
  Problem problem = stated;
  if (earlier) problem.domain.rules = earlier->grid_rules;
  const SetupStage stage;
  const Hardware hardware{available_memory(world), gpu};
  Discretisation discrete;
  world.together([&] {
    const NodeEstimate nodes = estimate_nodes(problem.domain, problem.scheme.order);
    require_memory(problem, nodes, hardware);
    const double start = processor_seconds();
    try {
      discrete = plan_discretisation(problem, build_grids(problem.domain, problem.scheme.order),
                                     world.size(), hardware, earlier);
    } catch (const SpacingError& error) {
      const auto advice =
          spacing_advice(problem, error, hardware.memory, processor_seconds() - start, try_grids);
      if (!advice) throw;
      throw InputError("", fmt::format("{} {}", error.what(), *advice), "");
    }
  });
  return discrete;
}

Discretisation discretise(const Problem& problem, Geometry geometry, const Communicator& world,
                          const std::optional<EarlierRun>& earlier) {
  const Hardware hardware{available_memory(world), {}};
  Discretisation discrete;
  world.together([&] {
    discrete = plan_discretisation(problem, std::move(geometry), world.size(), hardware, earlier);
  });
  return discrete;
}

}  // namespace overwave
