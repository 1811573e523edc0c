#include "time/change_drives.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "discrete/cut/cut_operator.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/grid_finder.hpp"
#include "physics/incident_wave.hpp"
#include "time/input_checks.hpp"
#include "time/planner.hpp"

namespace overwave {
namespace {

[[noreturn]] void refuse_change(const std::string& origin, const std::string& cause) {
  throw InputError(origin, "the set-up cannot be kept: " + cause, "Make a new simulation.");
}

/// Layers and the rows round bodies are made for the places that lie near them.
void check_new_place(const Discretisation& discrete, const PointFinder& finder, const Vec3& x,
                     const std::string& origin) {
  const int order = discrete.overset.order;
  for (const Location& at : finder.locations(x)) {
    const DiscreteGrid& grid = discrete.grids[at.grid];
    bool near = !finder
                     .nodes_near(at.grid, discrete.overset.masks[at.grid].cut, x,
                                 (order + 4) * cell_size(grid, at.index))
                     .empty();
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      near = near ||
             (is_absorbing(grid, face / 2, face % 2) &&
              std::abs(at.index[face / 2] - stated_nodes(grid).end(face / 2, face % 2)) < order);
    }
    if (near)
      refuse_change(origin, fmt::format("the new place {} is near a body or an absorbing side",
                                        describe_position(x, grid.dimension)));
  }
}

void check_places(const Discretisation& discrete, const Problem& stated) {
  const PointFinder finder(discrete.overset);
  const int dimension = discrete.overset.dimension;
  const auto sources_of = [](const Problem& problem) {
    return problem.excitation ? problem.excitation->sources : std::vector<PointSource>();
  };
  const std::vector<PointSource> before = sources_of(discrete.problem), now = sources_of(stated);
  for (std::size_t n = 0; n < std::max(before.size(), now.size()); ++n) {
    const std::vector<Vec3> places =
        n < now.size() ? now[n].outline(dimension) : std::vector<Vec3>();
    if (n < before.size() && before[n].outline(dimension) == places) continue;
    if (n < before.size() && drives_a_cut(discrete, static_cast<int>(n)))
      refuse_change(before[n].origin, "a source near a body has gone");
    for (const Vec3& x : places) check_new_place(discrete, finder, x, now[n].origin);
  }
  const auto receivers_of = [](const Problem& problem) {
    return problem.receivers ? problem.receivers->points : std::vector<Receiver>();
  };
  const std::vector<Receiver> known = receivers_of(discrete.problem), asked = receivers_of(stated);
  for (std::size_t n = 0; n < asked.size(); ++n) {
    if (n >= known.size() || known[n].position != asked[n].position)
      check_new_place(discrete, finder, asked[n].position, asked[n].origin);
  }
}

}  // namespace

void change_drives(Discretisation& discrete, const Problem& stated) {
  if (!discrete.problem.incident != !stated.incident)
    refuse_change(stated.file, "only one of the cases has an incident wave");
  check_places(discrete, stated);
  Discretisation changed = discrete;
  Problem& problem = changed.problem;
  problem.excitation = stated.excitation;
  problem.incident = stated.incident;
  problem.receivers = stated.receivers;
  problem.initial = stated.initial;
  problem.exact = stated.exact;
  if (std::exchange(problem.time.end, stated.time.end) != stated.time.end) {
    const double steps = steps_to_reach(stated.time.end, discrete.plan.dt);
    if (steps > 1e12) refuse_change(stated.file, "time.end is over 1e12 steps away");
    changed.plan.steps = std::llround(steps);
  }
  changed.warnings = stated.warnings;
  for (std::size_t n = 0; n < changed.grids.size(); ++n)
    changed.grids[n].boundaries = DiscreteGrid(changed.overset.grids[n], stated).boundaries;
  fit_incident_wave(changed);
  check_signals(changed);
  plan_sources(changed);
  for (std::size_t n = 0; n < changed.grids.size(); ++n) {
    for (std::size_t face = 0; face < changed.grids[n].boundaries.size(); ++face) {
      std::optional<Boundary>& wall = changed.grids[n].boundaries[face];
      if (!wall) continue;
      const bool was_forced = discrete.grids[n].boundaries[face]->forced;
      if (wall->forced && !was_forced)
        refuse_change(stated.file, "the forcing now reaches another wall");
      wall->forced = was_forced;
    }
  }
  discrete.problem = std::move(problem);
  discrete.plan.steps = changed.plan.steps;
  discrete.warnings = std::move(changed.warnings);
  for (std::size_t n = 0; n < changed.grids.size(); ++n)
    discrete.grids[n].boundaries = changed.grids[n].boundaries;
}

}  // namespace overwave
