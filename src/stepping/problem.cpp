#include "stepping/problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "geometry/absorbing_layer.hpp"
#include "overset/media.hpp"
#include "stepping/drive_plan.hpp"
#include "stepping/memory_check.hpp"

namespace overwave {
namespace {

/// Tries ever smaller spacings, as long as that is quick.
std::optional<double> spacing_that_assembles(CaseSpec spec) {
  for (int attempt = 0; attempt < 6; ++attempt) {
    spec.spacing = std::stod(fmt::format("{:.1e}", *spec.spacing / 2));
    const NodeEstimate nodes = estimate_nodes(spec);
    if (nodes.uniform > 4e7 || nodes.curvilinear > 1e6) break;
    try {
      assemble_overset(build_grids(spec).grids, spec.scheme.order);
      return spec.spacing;
    } catch (const OrphanError&) {
      continue;
    } catch (const InputError&) {
      break;
    }
  }
  return std::nullopt;
}

void warn_about_grids(Problem& problem) {
  std::set<int> warned;
  for (std::size_t number = 0; number < problem.overset.grids.size(); ++number) {
    const ComponentGrid& grid = problem.overset.grids[number];
    std::string warning;
    if (problem.overset.masks[number].discretisation.empty()) {
      warning = "is not used: later grids cover it, or it lies outside the domain";
    } else if (!problem.plan.implicit[number] && problem.plan.cfl[number] > 1 + 1e-9) {
      warning = fmt::format("is explicit at CFL {:.3g}, above the stable limit of 1",
                            problem.plan.cfl[number]);
    }
    if (!warning.empty() && warned.insert(grid.family).second) {
      problem.warnings.push_back(
          fmt::format(R"({}: grid "{}" {})", grid.origin, grid.name, warning));
    }
  }
}

/// Where blocks have different solvers, the report's one line for the solver does not say enough.
void note_mixed_solvers(Problem& problem) {
  const std::vector<int> iterated = krylov_grids(problem.plan);
  const std::vector<ImplicitBlock>& blocks = problem.plan.blocks;
  if (std::none_of(blocks.begin(), blocks.end(), [](const auto& block) { return block.direct; }))
    return;
  std::set<int> noted;
  for (const int number : iterated) {
    const ComponentGrid& grid = problem.overset.grids[number];
    if (!noted.insert(grid.family).second) continue;
    problem.notes.push_back(
        fmt::format(R"(grid "{}" is solved by GMRES, not by factors)", grid.name));
  }
}

NodeEstimate nodes_with_layers(const OversetGrid& overset) {
  NodeEstimate nodes;
  for (ComponentGrid grid : overset.grids) {
    add_layers(grid, overset.order);
    (grid.mapping->uniform() ? nodes.uniform : nodes.curvilinear) +=
        static_cast<double>(grid.nodes.size());
  }
  return nodes;
}

Problem plan_problem(const CaseSpec& spec, Geometry geometry, int ranks, double memory,
                     std::optional<double> fixed_dt) {
  Problem problem{spec,
                  assemble_overset(std::move(geometry.grids), spec.scheme.order),
                  {},
                  {},
                  std::move(geometry.notes),
                  spec.warnings};
  const OversetGrid& overset = problem.overset;
  const NodeEstimate nodes = nodes_with_layers(overset);
  require_memory(spec, nodes, field_memory(spec, nodes), memory);
  add_media(problem.overset, spec, problem.notes);
  problem.plan = plan_steps(spec, overset, fixed_dt);
  plan_drive(problem);

  require_memory(spec, nodes, field_memory(spec, nodes) + solver_memory(overset, problem.plan),
                 memory);

  std::vector<std::vector<int>> factored;
  for (const ImplicitBlock& block : problem.plan.blocks) {
    if (block.direct) factored.push_back(block.grids);
  }
  problem.partition = partition_grids(overset, problem.plan.costs, factored, ranks);
  problem.warnings.insert(problem.warnings.end(), geometry.warnings.begin(),
                          geometry.warnings.end());
  warn_about_grids(problem);
  note_mixed_solvers(problem);
  return problem;
}

}  // namespace

Problem prepare_problem(const CaseSpec& spec, const Communicator& world,
                        std::optional<double> fixed_dt) {
  const double memory = available_memory(world);
  Problem problem;
  world.together([&] {
    const NodeEstimate nodes = estimate_nodes(spec);
    require_memory(spec, nodes, field_memory(spec, nodes), memory);
    try {
      problem = plan_problem(spec, build_grids(spec), world.size(), memory, fixed_dt);
    } catch (const OrphanError& error) {
      if (!error.crowded() || !spec.spacing) throw;
      const auto spacing = spacing_that_assembles(spec);
      if (!spacing) throw;
      throw InputError("", fmt::format("{} domain.spacing = {} works.", error.what(), *spacing),
                       "");
    }
  });
  return problem;
}

Problem prepare_problem(const CaseSpec& spec, Geometry geometry, const Communicator& world,
                        std::optional<double> fixed_dt) {
  const double memory = available_memory(world);
  Problem problem;
  world.together(
      [&] { problem = plan_problem(spec, std::move(geometry), world.size(), memory, fixed_dt); });
  return problem;
}

}  // namespace overwave
