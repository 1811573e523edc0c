#include "time/medium_plan.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "discrete/media/edges.hpp"
#include "discrete/media/materials.hpp"
#include "discrete/sources/source_weights.hpp"
#include "overset/bodies/triangles.hpp"
#include "overset/bounds.hpp"
#include "physics/media/admittance.hpp"
#include "physics/media/sampled_map.hpp"
#include "physics/time_harmonic.hpp"
#include "time/case_probes.hpp"

namespace overwave {
namespace {

/// A fit that is further off than a table's own accuracy gets a warning.
constexpr double worst_absorption = 0.05;

/// Two grids place a jump a little apart, and interpolation across it then feeds energy in. That
/// reaches 1e-3 a step between air and water.
void check_overlap(const DiscreteGrid& grid, const GridMask& mask) {
  constexpr double steepest = 4;
  for_each_node(steep_densities(grid, mask.fringe, steepest), [&](const Index3& node) {
    throw InputError(
        grid.origin,
        fmt::format(
            R"(the density jumps by a factor of over {} at {}, where grid "{}" overlaps another, and waves would grow there)",
            steepest, describe_position(grid.position(node), grid.dimension), grid.name),
        "Keep the overlap clear of the jump, or give the wall as a [[body]], which needs no "
        "overlap.");
  });
}

void note_resolution(Discretisation& discrete) {
  const Problem& problem = discrete.problem;
  const std::optional<Vec3> place = slowest_place(discrete);
  const double cell = bulk_cell(discrete);
  if (!problem.medium.varying_speed || !place) return;
  const double speed = problem.medium.speed_at(*place);
  const HelmholtzSpec* harmonic = harmonic_settings(problem);
  double frequency = harmonic != nullptr ? harmonic->omega / (2 * pi) : 0;
  std::vector<SentSignal> signals = sent_signals(problem);
  signals.resize(std::min<std::size_t>(signals.size(), 16));
  for (const SentSignal& sent : signals)
    frequency = std::max(frequency,
                         highest_frequency(*sent.signal, cell / (4 * discrete.problem.medium.speed),
                                           problem.time.end));
  const double points = frequency > 0 ? speed / (frequency * cell) : 10;
  discrete.notes.push_back(
      fmt::format("the slowest material, with the speed {:.6g} at {}, has {:.3g} points a "
                  "wavelength at the frequency {:.3g}",
                  speed, describe_position(*place, discrete.overset.dimension), points,
                  speed / (points * cell)));
}

}  // namespace

void check_maps(Discretisation& discrete) {
  const Medium& medium = discrete.problem.medium;
  const int dimension = discrete.overset.dimension;
  for (const auto& [name, function] : {std::pair{"speed", medium.varying_speed},
                                       {"density", medium.varying_density},
                                       {"attenuation", medium.attenuation}}) {
    const SampledMap* map = as_map(function);
    if (map == nullptr) continue;
    const SampleLattice& lattice = map->lattice();
    if (lattice.dimension != dimension) {
      throw InputError(
          map->origin(),
          fmt::format("the dataset is {}D, but the grids are {}D", lattice.dimension, dimension),
          "Give it one axis for each of theirs.");
    }
    std::vector<std::string> axes(dimension);
    for (int k = 0; k < dimension; ++k)
      axes[k] =
          fmt::format("{} along {}, {:.4g} apart", lattice.counts[k], "xyz"[k], lattice.spacing[k]);
    discrete.notes.push_back(fmt::format("the samples of the {} start at {}: {}", name,
                                         describe_position(lattice.origin, dimension),
                                         fmt::join(axes, "; ")));
  }
}

void add_bodies(Discretisation& discrete, Bodies bodies) {
  Bodies walled, filled;
  for (Body& body : bodies.list) (body.material ? filled : walled).list.push_back(std::move(body));
  const Bounds domain = bounds_of(discrete.overset.grids);
  for (const Body& body : filled.list) {
    const Bounds own = bounds_of(body.surface);
    if (domain.distance(own.center()) <= own.radius() || !discrete.overset.periods.empty())
      continue;
    discrete.warnings.push_back(fmt::format(
        R"({}: body "{}" lies outside the domain, about {}. Check its center, scale and units)",
        body.origin, body.name, describe_position(own.center(), discrete.overset.dimension)));
    break;
  }
  if (!walled.list.empty()) discrete.overset.bodies = std::make_shared<Bodies>(std::move(walled));
  if (!filled.list.empty())
    discrete.overset.inclusions = std::make_shared<Bodies>(std::move(filled));
  discrete.problem.medium = with_materials(discrete.problem.medium, discrete.overset);
}

void add_surveys(Discretisation& discrete) {
  const Problem& problem = discrete.problem;
  bool dense = false, real = false;
  for (const MediumSurvey& survey : discrete.surveys) {
    dense = dense || survey.varies_in_density() || std::abs(survey.heaviest - 1) > 1e-9;
    real = real || dense || survey.has_jump || survey.loss > 0;
  }
  for (std::size_t n = 0; n < discrete.grids.size(); ++n) {
    DiscreteGrid& grid = discrete.grids[n];
    grid.survey = discrete.surveys[n];
    grid.dense = grid.is_box() ? dense : grid.survey.varies_in_density();
    grid.averaged = grid.relative_speed && (grid.dense || grid.survey.has_jump);
    grid.scatters_by_rows = real;
    // The term in dt^4 lets a step be a third longer, but only for the speed that it is made for.
    const double inertia = std::min(discrete.relaxation.instant.at(grid.survey.loss), 0.0);
    grid.loss_stiffening = (1 - inertia / 3) / (1 + inertia);
    // The rows round a body take the sides for mirrors.
    if (discrete.overset.bodies && grid.is_box())
      grid.set_medium(problem.medium, problem.scheme.order, true);
    check_overlap(grid, discrete.overset.masks[n]);
    if (grid.dense) grid.refuse_if_skewed("a density that varies");
  }
}

void note_medium(Discretisation& discrete) {
  note_resolution(discrete);
  for (const Boundary& wall : discrete.problem.boundaries) {
    if (!wall.admittance || wall.admittance->note.empty()) continue;
    std::vector<std::string>& list =
        wall.admittance->error > worst_absorption ? discrete.warnings : discrete.notes;
    if (std::find(list.begin(), list.end(), wall.admittance->note) == list.end())
      list.push_back(wall.admittance->note);
  }
}

}  // namespace overwave
