#include "library/describe.hpp"

#include "geometry/absorbing_layer.hpp"
#include "geometry/bodies/body.hpp"
#include "library/device/device.hpp"

namespace overwave {
namespace {

GridSummary describe_grid(const Discretisation& discrete, std::size_t index) {
  const ComponentGrid grid = without_layers(discrete.overset.grids[index]);
  GridSummary summary;
  summary.name = grid.name;
  summary.family = discrete.problem.domain.grids.at(grid.family).name;
  summary.implicit = discrete.plan.implicit[index];
  summary.cfl = discrete.plan.cfl[index];
  summary.self_adjoint = grid.self_adjoint();
  summary.active_points = discrete.overset.masks[index].discretisation.clipped(grid.nodes).size();
  for (int axis = 0; axis < grid.dimension; ++axis) {
    summary.cells.push_back(grid.cells(axis));
    for (const Side& side : grid.sides[axis]) {
      if (grid.periodic[axis] || side.wall) continue;
      summary.cells.back() -= side.added;
      summary.lines_added.emplace_back(side.name, side.added);
    }
  }
  return summary;
}

}  // namespace

Summary describe(const CaseSpec& spec, const Discretisation& discrete, const Communicator& world) {
  Summary summary;
  summary.case_name = spec.name;
  summary.title = spec.title;
  summary.backend = backend_name();
  summary.ranks = world.size();
  summary.threads = host_threads();
  summary.dimension = discrete.overset.dimension;
  summary.order = discrete.overset.order;
  for (std::size_t index = 0; index < discrete.overset.grids.size(); ++index) {
    const GridSummary& grid = summary.grids.emplace_back(describe_grid(discrete, index));
    summary.points += stated_nodes(discrete.overset.grids[index]).size();
    summary.active_points += grid.active_points;
    summary.implicit_points += grid.implicit ? grid.active_points : 0;
    summary.interpolation_points += discrete.overset.masks[index].fringe.size();
  }
  for (const auto& bodies : {discrete.overset.bodies, discrete.overset.inclusions}) {
    for (std::size_t n = 0; bodies && n < bodies->list.size(); ++n) {
      const Body& body = bodies->list[n];
      summary.bodies.push_back({body.name, body.surface.volume(), body.surface.area(),
                                static_cast<std::int64_t>(body.surface.facets.size())});
    }
  }
  summary.dt = discrete.plan.dt;
  summary.explicit_dt = discrete.plan.explicit_dt;
  summary.planned_steps = discrete.plan.steps;
  summary.peak_memory_bytes = peak_memory_bytes();
  summary.notes = discrete.notes;
  summary.warnings = discrete.warnings;
  return summary;
}

void take_largest_costs(Summary& summary, const Communicator& world) {
  std::vector<double> costs;
  for (const auto& [phase, seconds] : summary.seconds) costs.push_back(seconds);
  costs.push_back(static_cast<double>(peak_memory_bytes()));
  world.max(costs.data(), static_cast<int>(costs.size()));
  for (std::size_t n = 0; n < summary.seconds.size(); ++n) summary.seconds[n].second = costs[n];
  summary.peak_memory_bytes = static_cast<std::int64_t>(costs.back());
}

}  // namespace overwave
