#include "time/planner.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/limits.hpp"
#include "core/names.hpp"
#include "discrete/cut/cut_operator.hpp"
#include "discrete/sources/source_weights.hpp"
#include "discrete/walls/forced_walls.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/bodies/triangles.hpp"
#include "overset/bounds.hpp"
#include "physics/incident_wave.hpp"
#include "physics/time_harmonic.hpp"
#include "time/scattering.hpp"

namespace overwave {
namespace {

/// Such a side goes on through the layers, which cannot carry its reflection of the incident wave.
void warn_of_endless_mirror(Discretisation& discrete, const DiscreteGrid& grid, int face) {
  const Boundary* wall = grid.boundary(face);
  if (wall == nullptr || wall->is_open()) return;
  bool endless = false;
  for (int other = 0; other < 2 * grid.dimension; ++other) {
    endless = endless || (other / 2 != face / 2 && is_absorbing(grid, other / 2, other % 2));
  }
  if (!endless) return;
  const IncidentWave& wave = *discrete.problem.incident;
  const Vec3 across = grid.mapping->tangents({})[face / 2];
  if (wall->a == 0 && !wall->admittance &&
      std::abs(dot(across, wave.direction)) < 1e-9 * norm(across))
    return;
  discrete.warnings.push_back(fmt::format(
      R"({}: side {} of grid "{}" reflects the wave, but is cut off at the layers, so its ends )"
      "will diffract. Make it absorbing, or a Neumann wall along the wave's direction",
      wave.origin, grid.sides[face / 2][face % 2].name, grid.name));
}

/// The case states the total field, and the stepper takes the scattered one.
void subtract_incident_wave(Discretisation& discrete) {
  Problem& problem = discrete.problem;
  const IncidentWave& wave = *problem.incident;
  for (DiscreteGrid& grid : discrete.grids) {
    for (int face = 0; face < 2 * grid.dimension; ++face)
      warn_of_endless_mirror(discrete, grid, face);
    for (std::optional<Boundary>& wall : grid.boundaries) {
      if (wall && !wall->is_open())
        wall->data = sum_of(wall->data, -1, wave.on_wall(wall->a, wall->b));
    }
  }
  const FunctionPtr field = wave.field();
  const bool starts_exact = problem.initial.u == problem.exact;
  if (problem.exact) problem.exact = sum_of(problem.exact, -1, field);
  if (problem.initial.u || problem.initial.ut) {
    problem.initial.u =
        starts_exact && problem.exact ? problem.exact : sum_of(problem.initial.u, -1, field);
    problem.initial.ut =
        sum_of(problem.initial.ut, -1, time_derivative(field, wave.cell / wave.speed));
  }
  Excitation excitation = problem.excitation ? *problem.excitation : Excitation();
  if (discrete.grids.front().scatters_by_rows) {
    excitation.stated_forcing = excitation.forcing;
    if (problem.medium.varying_speed || wave.layered)
      excitation.forcing.add(scattering_by_rows(discrete));
  } else {
    excitation.forcing.add(wave.contrast_forcing(problem.medium.varying_speed));
  }
  if (!excitation.forcing.empty()) problem.excitation = std::make_shared<Excitation>(excitation);
}

/// The field takes a Bloch phase at the seam, but data does not, so none may reach across it.
void check_bloch_cell(const Discretisation& discrete) {
  const Problem& problem = discrete.problem;
  const Vec3 phases = bloch_phases(problem);
  const auto refuse = [&](const std::string& cause, const char* remedy) {
    throw InputError(problem.incident->origin, cause, remedy);
  };
  for (int axis = 0; axis < 3; ++axis) {
    if (phases[axis] == 0) continue;
    const std::string cause =
        fmt::format("the wave does not repeat along the periodic axis {}", "xyz"[axis]);
    if (harmonic_settings(problem) == nullptr)
      refuse(cause,
             "Solve it with overwave helmholtz, or fit a whole number of wavelengths along it.");
    if (problem.excitation && !problem.excitation->sources.empty())
      refuse(cause + ", so there can be no [[source]]", "Remove the source.");
    const OpenBox box = open_box(problem).value();
    if (box.shape.rotate != 0)
      refuse(cause + " of a rotated box", "Turn the wave, and not the box.");
    for (int face = 0; face < 2 * box.dimension; ++face) {
      if (!box.shape.periodic[face / 2] && !box.absorbs[face])
        refuse(cause + ", and a wall of the box crosses the seam",
               "Make that side absorbing. A far denser layer before it acts as a rigid backing.");
    }
    const auto keep_clear = [&](const Bounds& bounds, const std::string& what, double cells) {
      const double gap = cells * bulk_cell(discrete);
      if (bounds.min[axis] >= box.shape.min[axis] + gap &&
          bounds.max[axis] <= box.shape.max[axis] - gap)
        return;
      refuse(fmt::format("{}, and {} is within {} cells of the seam", cause, what, cells),
             "Move the seam or lower domain.spacing. A [[body]] needs less room than a grid.");
    };
    for (const DiscreteGrid& grid : discrete.grids) {
      if (!grid.layer) keep_clear(bounds_of(grid), "grid " + in_quotes(grid.name), 3);
    }
    for (std::size_t n = 0; discrete.overset.bodies && n < discrete.overset.bodies->list.size();
         ++n) {
      const Body& body = discrete.overset.bodies->list[n];
      keep_clear(bounds_of(body.surface), "body " + in_quotes(body.name), 5);
    }
  }
}

/// `what` starts the message. Returns the largest cell there.
double check_place(const Discretisation& discrete, const PointFinder& finder,
                   const std::string& origin, const std::string& what, const Vec3& x,
                   int coordinates, const FoundProbe& probe) {
  const int dimension = discrete.overset.dimension;
  if (coordinates != dimension) {
    throw InputError(
        origin,
        fmt::format("{} has {} coordinates, but the grids are {}D", what, coordinates, dimension),
        "Give one for each axis.");
  }
  const auto refusal = [&](const char* where) {
    return InputError(origin,
                      fmt::format("{} at {} is {}", what, describe_position(x, dimension), where),
                      "Move it into the domain, or onto a wall. overwave grid draws the domain.");
  };
  const std::vector<Location> found = finder.locations(x);
  if (found.empty()) throw refusal("outside the domain");
  if (probe ? !probe->first->in_fluid : !finder.block_at(x))
    throw refusal("inside a body, or behind a wall");
  double cell = 0;
  for (const Location& at : found) {
    if (in_layer(discrete.grids[at.grid], at.index)) throw refusal("outside the domain");
    cell = std::max(cell, cell_size(discrete.grids[at.grid], at.index));
  }
  return cell;
}

void check_receivers(const Discretisation& discrete, const PointFinder& finder) {
  const std::vector<Receiver>& points = discrete.problem.receivers->points;
  for (const Receiver& receiver : points) {
    check_place(discrete, finder, receiver.origin, "receiver " + in_quotes(receiver.name),
                receiver.position, receiver.coordinates,
                find_cut_receiver(discrete, receiver.position));
  }
  const double samples =
      static_cast<double>(points.size()) * static_cast<double>(discrete.plan.steps);
  if (samples <= limits::trace_samples) return;
  throw InputError(points.back().origin,
                   fmt::format("the receivers would take {:.3g} samples, and the limit is {:.3g}",
                               samples, limits::trace_samples),
                   "Use fewer receivers, or a shorter run.");
}

/// Sources and incident waves warn of a coarse grid themselves.
void check_helmholtz(Discretisation& discrete) {
  const Problem& problem = discrete.problem;
  const HelmholtzSpec& settings = *problem.helmholtz;
  if (!settings.active) {
    if (settings.f || settings.f_imag)
      discrete.notes.emplace_back("helmholtz.f drives only overwave helmholtz");
    return;
  }
  if (problem.incident || (problem.excitation && !problem.excitation->sources.empty())) return;
  const DiscreteGrid& grid = discrete.grids.back();
  const Index3 node = stated_nodes(grid).lo;
  const auto warning = coarse_signal(discrete, *harmonic_signal(1, settings.omega, settings.origin),
                                     grid.position(node), 0);
  if (warning) discrete.warnings.push_back(*warning);
}

void check_sources(Discretisation& discrete, const PointFinder& finder) {
  bool warned = false;
  for (const PointSource& source : discrete.problem.excitation->sources) {
    const double cell = check_place(discrete, finder, source.origin,
                                    source.sheet ? "the transducer" : "the source", source.position,
                                    source.coordinates, find_cut_source(discrete, source.position));
    if (source.sheet) check_sheet(discrete, finder, source);
    if (warned) continue;
    const auto warning = coarse_signal(discrete, *source.signal.function, source.position, cell);
    if (warning) discrete.warnings.push_back(*warning);
    warned = warning.has_value();
  }
}

}  // namespace

void plan_sources(Discretisation& discrete) {
  Problem& problem = discrete.problem;
  problem.domain.dimension = discrete.overset.dimension;
  if (const auto& wave = problem.incident) {
    check_bloch_cell(discrete);
    subtract_incident_wave(discrete);
    if (const auto warning = coarse_signal(discrete, *wave->signal.function, wave->start, 0)) {
      discrete.warnings.push_back(*warning);
    }
  }
  if (problem.helmholtz) check_helmholtz(discrete);
  mark_forced_walls(discrete);
  const bool has_sources = problem.excitation && !problem.excitation->sources.empty();
  if (!has_sources && !problem.receivers) return;
  const PointFinder finder(discrete.overset);
  if (has_sources) check_sources(discrete, finder);
  if (problem.receivers) check_receivers(discrete, finder);
}

}  // namespace overwave
