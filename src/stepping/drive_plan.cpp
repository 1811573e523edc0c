#include "stepping/drive_plan.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "case/functions.hpp"
#include "case/helmholtz_spec.hpp"
#include "case/incident_wave.hpp"
#include "case/limits.hpp"
#include "case/names.hpp"
#include "case/receivers.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/point_finder.hpp"
#include "stepping/forced_walls.hpp"
#include "stepping/signal_resolution.hpp"
#include "stepping/time_scheme.hpp"

namespace overwave {
namespace {

/// Such a side goes on through the layers, which cannot carry its reflection of the incident wave.
void warn_of_endless_mirror(Problem& problem, const ComponentGrid& grid, int face) {
  const BoundarySpec* wall = grid.wall(face / 2, face % 2);
  if (wall == nullptr || wall->type == BoundaryType::absorbing) return;
  bool endless = false;
  for (int other = 0; other < 2 * grid.dimension; ++other) {
    endless = endless || (other / 2 != face / 2 && is_absorbing(grid, other / 2, other % 2));
  }
  if (!endless) return;
  const IncidentWave& wave = *problem.spec.incident;
  const Vec3 across = grid.mapping->tangents({})[face / 2];
  if (wall->a == 0 && std::abs(dot(across, wave.direction)) < 1e-9 * norm(across)) return;
  problem.warnings.push_back(fmt::format(
      R"({}: side {} of grid "{}" reflects the wave, but is cut off at the layers, so its ends )"
      "will diffract. Make it absorbing, or a Neumann wall along the wave's direction",
      wave.origin, grid.sides[face / 2][face % 2].name, grid.name));
}

/// The case states the total field, and the stepper takes the scattered one.
void subtract_incident_wave(Problem& problem) {
  CaseSpec& spec = problem.spec;
  const IncidentWave& wave = *spec.incident;
  for (ComponentGrid& grid : problem.overset.grids) {
    for (int face = 0; face < 2 * grid.dimension; ++face)
      warn_of_endless_mirror(problem, grid, face);
    for (auto& ends : grid.sides) {
      for (Side& side : ends) {
        if (!side.wall || side.wall->type == BoundaryType::absorbing) continue;
        side.wall->data = sum_of(side.wall->data, -1, wave.on_wall(side.wall->a, side.wall->b));
      }
    }
  }
  const FunctionPtr field = wave.field();
  const bool starts_exact = spec.initial.u == spec.exact;
  if (spec.exact) spec.exact = sum_of(spec.exact, -1, field);
  if (spec.initial.u || spec.initial.ut) {
    spec.initial.u = starts_exact && spec.exact ? spec.exact : sum_of(spec.initial.u, -1, field);
    spec.initial.ut = sum_of(spec.initial.ut, -1, time_derivative(field, wave.cell / wave.speed));
  }
  Excitation excitation = spec.excitation ? *spec.excitation : Excitation();
  excitation.forcing.add(wave.contrast_forcing(spec.varying_speed));
  if (!excitation.forcing.empty()) spec.excitation = std::make_shared<Excitation>(excitation);
}

/// `what` starts the message. Returns the largest cell there.
double check_place(const Problem& problem, const PointFinder& finder, const std::string& origin,
                   const std::string& what, const Vec3& x, int coordinates) {
  const int dimension = problem.overset.dimension;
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
  const std::optional<Donor> block = finder.block_at(x);
  if (!block) throw refusal("inside a body, or behind a wall");
  double cell = 0;
  for (const Location& at : found) {
    if (in_layer(problem.overset.grids[at.grid], at.index)) throw refusal("outside the domain");
    cell = std::max(cell, cell_size(problem.overset.grids[at.grid], at.index));
  }
  return cell;
}

void check_receivers(const Problem& problem, const PointFinder& finder) {
  const std::vector<Receiver>& points = problem.spec.receivers->points;
  for (const Receiver& receiver : points) {
    check_place(problem, finder, receiver.origin, "receiver " + in_quotes(receiver.name),
                receiver.position, receiver.coordinates);
  }
  const double samples =
      static_cast<double>(points.size()) * static_cast<double>(problem.plan.steps);
  if (samples <= limits::trace_samples) return;
  throw InputError(points.back().origin,
                   fmt::format("the receivers would take {:.3g} samples, and the limit is {:.3g}",
                               samples, limits::trace_samples),
                   "Use fewer receivers, or a shorter run.");
}

/// Sources and incident waves warn of a coarse grid themselves.
void check_helmholtz(Problem& problem) {
  const CaseSpec& spec = problem.spec;
  const HelmholtzSpec& settings = *spec.helmholtz;
  if (!settings.active) {
    if (settings.f || settings.f_imag)
      problem.notes.emplace_back("helmholtz.f drives only overwave helmholtz");
    return;
  }
  if (spec.incident || (spec.excitation && !spec.excitation->sources.empty())) return;
  const ComponentGrid& grid = problem.overset.grids.back();
  const Index3 node = stated_nodes(grid).lo;
  const auto warning = coarse_signal(problem, *harmonic_signal(1, settings.omega, settings.origin),
                                     grid.position(node), 0);
  if (warning) problem.warnings.push_back(*warning);
}

void check_sources(Problem& problem, const PointFinder& finder) {
  bool warned = false;
  for (const PointSource& source : problem.spec.excitation->sources) {
    const double cell = check_place(problem, finder, source.origin, "the source", source.position,
                                    source.coordinates);
    if (warned) continue;
    const auto warning = coarse_signal(problem, *source.signal.function, source.position, cell);
    if (warning) problem.warnings.push_back(*warning);
    warned = warning.has_value();
  }
}

}  // namespace

void plan_drive(Problem& problem) {
  CaseSpec& spec = problem.spec;
  spec.dimension = problem.overset.dimension;
  plan_harmonic_steps(problem);
  if (const auto& wave = spec.incident) {
    subtract_incident_wave(problem);
    if (const auto warning = coarse_signal(problem, *wave->signal.function, wave->start, 0)) {
      problem.warnings.push_back(*warning);
    }
  }
  if (spec.helmholtz) check_helmholtz(problem);
  mark_forced_walls(problem);
  const bool has_sources = spec.excitation && !spec.excitation->sources.empty();
  if (!has_sources && !spec.receivers) return;
  const PointFinder finder(problem.overset);
  if (has_sources) check_sources(problem, finder);
  if (spec.receivers) check_receivers(problem, finder);
}

}  // namespace overwave
