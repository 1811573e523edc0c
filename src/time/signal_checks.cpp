#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "discrete/sources/source_weights.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/bounds.hpp"
#include "physics/incident_wave.hpp"
#include "physics/pulse.hpp"
#include "physics/time_harmonic.hpp"
#include "time/case_probes.hpp"
#include "time/input_checks.hpp"

namespace overwave {
namespace {

std::optional<std::string> missed_pulse(const Pulse& pulse, double last_time, double dt) {
  const auto [start, end] = pulse.duration();
  const std::string lasts =
      fmt::format("{} acts from t = {:.4g} to {:.4g}", pulse.origin(), start, end);
  if (start >= last_time || end <= 0) {
    return fmt::format(
        "{}, so the run, from 0 to {:.4g}, covers almost none of it. Check the unit of its times, "
        "and time.end",
        lasts, last_time);
  }
  if (end - start < 2 * dt) {
    return fmt::format(
        "{}, so steps of {:.4g} see almost none of it. Check the unit of its times, and "
        "domain.spacing",
        lasts, dt);
  }
  if (start < 0) return lasts + ", and the part before t = 0 is left out. Start it later";
  return std::nullopt;
}

/// The stepped nodes of a side that is a wall; none for any other side.
IndexSet wall_nodes(const Discretisation& discrete, std::size_t number, int face) {
  const DiscreteGrid& grid = discrete.grids[number];
  if (grid.boundary(face) == nullptr || grid.boundary(face)->is_open()) return {};
  return discrete.overset.masks[number].discretisation.clipped(
      stated_nodes(grid).face(face / 2, face % 2));
}

Vec3 normal_at(const DiscreteGrid& grid, int face, const Index3& node) {
  return metric_at(*grid.mapping, to_vec3(node)).outward_normal(face / 2, face % 2);
}

/// A signal that is too coarse where it is sent has a warning already.
void check_slowest_place(Discretisation& discrete, const std::vector<SentSignal>& signals) {
  const Medium& medium = discrete.problem.medium;
  if (!medium.varying_speed || signals.empty()) return;
  const std::optional<Vec3> place = slowest_place(discrete);
  if (!place) return;
  for (const SentSignal& sent : signals) {
    const auto warning = coarse_signal(discrete, *sent.signal, *place, 0);
    if (!warning) continue;
    if (coarse_signal(discrete, *sent.signal, sent.place, 0)) return;
    discrete.warnings.push_back(fmt::format(
        "{}. That is at {}, where the speed falls to {:.6g}", *warning,
        describe_position(*place, discrete.overset.dimension), medium.speed_at(*place)));
    return;
  }
}

/// A function of time alone, which is zero where the data is not finite: the step reports that.
FunctionPtr history_at(const FunctionPtr& data, const Vec3& x, const Vec3& normal) {
  if (const std::optional<double> omega = data->frequency()) {
    return harmonic_signal(data->amplitude(x, normal), *omega, data->origin());
  }
  const auto value = [=](const Vec3&, const Vec3&, double t) {
    const double there = data->value(x, normal, t);
    return std::isfinite(there) ? there : 0;
  };
  return moving_function(value, data->origin());
}

/// A jump in the data of a Dirichlet wall is a jump in the field, which rings on any grid. Its
/// spectrum hides it, since the level that follows is so much stronger.
std::optional<std::string> jump_in(const Function& history, const StepPlan& plan) {
  constexpr std::int64_t steps_searched = 10000;
  double before = 0;  // the field starts at rest
  double peak = 0;
  double jump = 0;
  double time = 0;
  // A quarter of a step apart, a wave of 7 steps to a period changes by under a quarter.
  for (std::int64_t n = 0; n <= 4 * std::min(plan.steps, steps_searched); ++n) {
    const double t = static_cast<double>(n) * plan.dt / 4;
    const double value = value_at(history, t);
    const double change = std::abs(value - std::exchange(before, value));
    if (change > jump) time = t;
    jump = std::max(jump, change);
    peak = std::max(peak, std::abs(value));
  }
  if (!(jump > 0.3 * peak)) return std::nullopt;
  return fmt::format(
      "{} jumps by {:.2g} at t = {:.4g}, which makes the field ring. Let it rise smoothly from "
      "zero",
      history.origin(), jump, time);
}

/// Wall data and forcing need as many points to a wavelength as a source does. Each wall's data is
/// looked at in one place, away from its middle, where symmetry might make it vanish.
std::optional<std::string> coarse_data(const Discretisation& discrete) {
  std::set<const Function*> seen;
  for (std::size_t n = 0; n < discrete.grids.size(); ++n) {
    const DiscreteGrid& grid = discrete.grids[n];
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      const Boundary* wall = grid.boundary(face);
      if (wall == nullptr || !wall->data || !seen.insert(wall->data.get()).second) continue;
      const IndexSet nodes = wall_nodes(discrete, n, face);
      if (nodes.empty()) continue;
      const Span& span = nodes.spans()[nodes.spans().size() * 3 / 7];
      const Index3 node = shifted(span.first(), 0, span.length() * 3 / 7);
      const Vec3 x = grid.position(node);
      const FunctionPtr history = history_at(wall->data, x, normal_at(grid, face, node));
      if (auto warning = coarse_signal(discrete, *history, x, 0)) return warning;
      if (wall->b != 0) continue;
      if (auto warning = jump_in(*history, discrete.plan)) return warning;
    }
  }
  if (!discrete.problem.excitation) return std::nullopt;
  const DiscreteGrid& grid = discrete.grids.front();
  const Vec3 x = grid.position(stated_nodes(grid).lo);
  for (const Product& term : discrete.problem.excitation->forcing.products) {
    if (auto warning = coarse_signal(discrete, *history_at(term.signal, x, {}), x, 0))
      return warning;
  }
  return std::nullopt;
}

/// Warns if a part of the forcing has over 1% of its peak on an absorbing side, at these times.
std::optional<std::string> cut_forcing(const Discretisation& discrete, const Function& part,
                                       const std::vector<double>& times) {
  const auto size_at = [&](const Vec3& x) {
    double size = 0;
    for (const double t : times) size = std::max(size, std::abs(part.value(x, {}, t)));
    return size;
  };
  double at_side = 0;
  std::string side;
  for (const DiscreteGrid& grid : discrete.grids) {
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      if (!is_absorbing(grid, face / 2, face % 2)) continue;
      const double before = at_side;
      for_each_node(stated_nodes(grid).face(face / 2, face % 2), [&](const Index3& node) {
        at_side = std::max(at_side, size_at(grid.position(node)));
      });
      if (at_side > before)
        side = fmt::format(R"({} of grid "{}")", grid.sides[face / 2][face % 2].name, grid.name);
    }
  }
  double peak = at_side;
  for (std::size_t n = 0; n < discrete.grids.size() && at_side > 0.01 * peak; ++n) {
    const auto visit = [&](const Vec3& x) { peak = std::max(peak, size_at(x)); };
    for_spread_nodes(discrete, n, visit, 1e5 / static_cast<double>(times.size()));
  }
  if (!(at_side > 0.01 * peak)) return std::nullopt;
  return fmt::format(
      "{} is cut off at the absorbing side {}, where it has {:.0f}% of its peak. If it should go "
      "on, make the box larger",
      part.origin(), side, 100 * at_side / peak);
}

std::optional<std::string> cut_forcing(const Discretisation& discrete) {
  if (!discrete.problem.excitation) return std::nullopt;
  const Forcing& forcing = discrete.problem.excitation->forcing;
  for (const Product& term : forcing.products) {
    if (auto warning = cut_forcing(discrete, *term.shape, {0.0})) return warning;
  }
  if (!forcing.rest) return std::nullopt;
  // The times are uneven, so that they do not all fall on the zeros of a tone.
  std::vector<double> times;
  for (int n = 1; n <= 32; ++n)
    times.push_back(std::fmod(n * std::sqrt(2.0), 1) * discrete.problem.time.end);
  return cut_forcing(discrete, *forcing.rest, times);
}

/// The place furthest upstream at which a wall or a change of speed scatters the incident wave.
std::optional<Vec3> first_scatterer(const Discretisation& discrete, const IncidentWave& wave) {
  const Medium& medium = discrete.problem.medium;
  std::optional<Vec3> first;
  const auto add = [&](const Vec3& x) {
    if (!first || dot(wave.direction, x - *first) < 0) first = x;
  };
  for (std::size_t n = 0; n < discrete.grids.size(); ++n) {
    const DiscreteGrid& grid = discrete.grids[n];
    for (int face = 0; face < 2 * grid.dimension; ++face) {
      for_each_node(wall_nodes(discrete, n, face), [&](const Index3& node) {
        const bool glides = grid.boundary(face)->a == 0 &&
                            std::abs(dot(normal_at(grid, face, node), wave.direction)) < 1e-9;
        if (!glides) add(grid.position(node));
      });
    }
    if (!medium.varying_speed) continue;
    for_spread_nodes(discrete, n, [&](const Vec3& x) {
      if (std::abs(medium.speed_at(x) / wave.speed - 1) > 1e-2) add(x);
    });
  }
  return first;
}

/// The scattered field starts at rest, which is wrong if the pulse has met something already.
std::optional<std::string> early_pulse(const Discretisation& discrete) {
  const Problem& problem = discrete.problem;
  if (!problem.incident || problem.incident->signal.function->frequency()) return std::nullopt;
  const IncidentWave& wave = *problem.incident;
  const std::optional<Vec3> place = first_scatterer(discrete, wave);
  const double lead = place ? dot(wave.direction, wave.start - *place) / wave.speed : 0;
  if (!(lead > 0)) return std::nullopt;
  const auto peak_until = [&](double end) {
    constexpr int samples = 4096;
    double peak = 0;
    for (int n = 0; n <= samples; ++n) {
      peak = std::max(peak, std::abs(value_at(*wave.signal.function, end * n / samples)));
    }
    return peak;
  };
  if (!(peak_until(lead) > 0.01 * peak_until(lead + problem.time.end))) return std::nullopt;
  return fmt::format(
      "{}: the pulse has reached {} before t = 0, and what it scatters until then is left out. "
      "Move incident.origin upstream, or delay the signal by {:.3g}",
      wave.origin, describe_position(*place, discrete.overset.dimension), lead);
}

}  // namespace

void check_signals(Discretisation& discrete) {
  const std::vector<SentSignal> signals = sent_signals(discrete.problem);
  // Of many sources, the first with each fault stands for the rest.
  bool warned = false;
  bool noted = false;
  for (const SentSignal& sent : signals) {
    const Pulse* pulse = as_pulse(sent.signal);
    if (pulse == nullptr) continue;
    if (auto warning = missed_pulse(*pulse, sent.last_time, discrete.plan.dt); warning && !warned) {
      discrete.warnings.push_back(std::move(*warning));
      warned = true;
    }
    if (pulse->has_corners() && !noted) {
      discrete.notes.push_back(pulse->origin() +
                               ": straight lines join its rows where they trace no smooth curve");
      noted = true;
    }
  }
  check_slowest_place(discrete, signals);
  if (auto warning = cut_forcing(discrete)) discrete.warnings.push_back(std::move(*warning));
  // Data that goes on from an initial field need not start from zero.
  const Problem& problem = discrete.problem;
  if (problem.initial.u || problem.initial.ut || harmonic_settings(problem) != nullptr) return;
  for (const auto& warning : {coarse_data(discrete), early_pulse(discrete)}) {
    if (warning) discrete.warnings.push_back(*warning);
  }
}

}  // namespace overwave
