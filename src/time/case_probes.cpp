#include "time/case_probes.hpp"

#include <algorithm>

#include "overset/grid_finder.hpp"
#include "physics/excitation.hpp"
#include "physics/incident_wave.hpp"

namespace overwave {

std::vector<SentSignal> sent_signals(const Problem& problem) {
  std::vector<SentSignal> signals;
  if (const std::optional<OpenBox> box = open_box(problem); box && problem.incident) {
    const IncidentWave& wave = *problem.incident;
    const Vec3 corner = box->upstream_corner(wave.direction);
    const double lead = dot(wave.direction, wave.start - corner) / wave.speed;
    signals.push_back({wave.signal.function, corner, problem.time.end + lead});
  }
  if (!problem.excitation) return signals;
  for (const PointSource& source : problem.excitation->sources) {
    signals.push_back({source.signal.function, source.position, problem.time.end});
  }
  return signals;
}

std::optional<Vec3> slowest_place(const Discretisation& discrete) {
  const auto cell_of = [](const DiscreteGrid& grid) {
    return grid.is_box() ? cell_size(grid, to_vec3(stated_nodes(grid).lo)) : 0;
  };
  double coarsest = 0;
  for (const DiscreteGrid& grid : discrete.grids) coarsest = std::max(coarsest, cell_of(grid));
  std::optional<Vec3> place;
  double least = HUGE_VAL;
  for (std::size_t n = 0; n < discrete.grids.size(); ++n) {
    if (!(cell_of(discrete.grids[n]) > 0.9 * coarsest)) continue;
    const MediumSurvey& survey = discrete.grids[n].survey;
    if (discrete.overset.masks[n].discretisation.empty() || survey.slowest >= least) continue;
    least = survey.slowest;
    place = discrete.grids[n].position(survey.slowest_node);
  }
  return place;
}

}  // namespace overwave
