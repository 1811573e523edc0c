// Whether order 8 would be cheaper, at an equal error in the speed of the case's shortest waves.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/stencils.hpp"
#include "discrete/sources/source_weights.hpp"
#include "physics/time_harmonic.hpp"
#include "time/case_probes.hpp"
#include "time/input_checks.hpp"
#include "time/planner.hpp"

namespace overwave {
namespace {

/// The model of the work is too rough to promise less.
constexpr double least_gain = 1.5;

/// In radians a cell. Sources and receivers need four points to a wavelength.
constexpr double coarsest_phase = pi / 2;

/// The root mean square of the fourth differences of a field over that of its second ones is the
/// square of a wave number, in which its short waves count most.
double phase_in(const Function& field, const Discretisation& discrete, double cell) {
  double seconds = 0, fourths = 0;
  const auto visit = [&](const Vec3& x) {
    for (int axis = 0; axis < discrete.overset.dimension; ++axis) {
      const auto at = [&](int cells) {
        Vec3 moved = x;
        moved[axis] += cells * cell;
        return field.value(moved, {}, 0);
      };
      const double centre = at(0), second = at(1) - 2 * centre + at(-1);
      const double fourth = at(2) - 2 * centre + at(-2) - 4 * second;
      if (!std::isfinite(fourth)) continue;
      seconds += second * second;
      fourths += fourth * fourth;
    }
  };
  for (std::size_t n = 0; n < discrete.grids.size(); ++n) {
    if (discrete.grids[n].is_box()) for_spread_nodes(discrete, n, visit, 1000);
  }
  return seconds > 0 ? std::pow(fourths / seconds, 0.25) : 0;
}

/// The radians a cell of the shortest waves that matter; zero if the case does not tell.
double shortest_phase(const Discretisation& discrete, double cell) {
  const Problem& problem = discrete.problem;
  if (problem.initial.random_seed) return pi;
  const std::optional<Vec3> place =
      problem.medium.varying_speed ? slowest_place(discrete) : std::nullopt;
  const double crossing = cell / (place ? problem.medium.speed_at(*place) : problem.medium.speed);
  if (const HelmholtzSpec* harmonic = harmonic_settings(problem)) return harmonic->omega * crossing;
  double phase = 0;
  std::vector<SentSignal> signals = sent_signals(problem);
  signals.resize(std::min<std::size_t>(signals.size(), 16));
  for (const SentSignal& sent : signals) {
    const double frequency = highest_frequency(*sent.signal, crossing / 4, problem.time.end);
    phase = std::max(phase, 2 * pi * frequency * crossing);
  }
  for (const Boundary& wall : problem.boundaries) {
    if (wall.data) phase = std::max(phase, std::abs(wall.data->frequency().value_or(0)) * crossing);
  }
  for (const FunctionPtr& data : {problem.initial.u, problem.initial.ut}) {
    if (!data) continue;
    const double omega = std::abs(data->frequency().value_or(0));
    phase = std::max(phase, omega > 0 ? omega * crossing : phase_in(*data, discrete, cell));
  }
  return phase;
}

/// The relative error in a wave's speed, as the mean over an axis and the diagonals. With
/// `cfl` zero it is the error in space alone, which is all that WaveHoltz has.
double speed_error(const Accuracy& accuracy, int dimension, double cfl, double phase) {
  const double step = std::max(cfl, 1e-4) / std::sqrt(dimension);
  double sum = 0;
  for (int axes = 1; axes <= dimension; ++axes) {
    const auto symbol = [&](int order) {
      return step * step * axes * second_difference_symbol(order, phase / std::sqrt(axes));
    };
    const double change = symbol(accuracy.space) -
                          modified_equation(accuracy).square * std::pow(symbol(accuracy.inner), 2);
    sum += std::abs(2 * std::asin(std::sqrt(change) / 2) / (step * phase) - 1);
  }
  return sum / dimension;
}

/// The modelled work at order 8, with the boxes' cells this many times as large, over the plan's.
double relative_work(const Discretisation& discrete, double coarsening, double cfl) {
  SchemeSpec scheme = discrete.problem.scheme;
  scheme.order = highest_order;
  const StepPlan& plan = discrete.plan;
  double now = 0, then = 0, longer_step = HUGE_VAL;
  for (int number = 0; number < static_cast<int>(discrete.grids.size()); ++number) {
    const DiscreteGrid& grid = discrete.grids[number];
    const double larger = coarsening * order_on(grid, highest_order) / highest_order;
    const PointCost old = explicit_cost(grid, discrete.problem.scheme);
    std::vector<PointCost> costs(number + 1, explicit_cost(grid, scheme));
    const Patch whole{number, grid.nodes, 0};
    costs[number].discretisation +=
        std::max(0.0, plan.costs[number].discretisation - old.discretisation);
    // Layers keep their cells.
    double points = 1;
    for (int axis = 0; axis < grid.dimension; ++axis)
      points *= 1 - (1 - 1 / larger) * stated_nodes(grid).extent(axis) / grid.nodes.extent(axis);
    now += patch_cost(discrete.overset, plan.costs, whole);
    then += points * patch_cost(discrete.overset, costs, whole);
    if (!plan.implicit[number])
      longer_step = std::min(longer_step, larger * cfl / plan.cfl[number]);
  }
  return then / now / longer_step;
}

}  // namespace

void advise_on_order(Discretisation& discrete) {
  const Problem& problem = discrete.problem;
  if (problem.scheme.order == highest_order || !problem.domain.spacing) return;
  if (problem.bodies) return;  // their walls need the cells, whatever the order
  double box_cfl = 0, most_coarsening = HUGE_VAL;
  for (std::size_t n = 0; n < discrete.grids.size(); ++n) {
    const DiscreteGrid& grid = discrete.grids[n];
    // Curved grids keep their order, and so must keep their cells.
    if (!grid.is_box()) most_coarsening = std::min(most_coarsening, 2.0);
    if (!grid.is_box()) continue;
    if (discrete.plan.implicit[n]) return;
    box_cfl = std::max(box_cfl, discrete.plan.cfl[n]);
    for (int axis = 0; axis < grid.dimension; ++axis)
      most_coarsening =
          std::min(most_coarsening, 1.0 * stated_nodes(grid).extent(axis) / (2 * highest_order));
  }
  const double phase = box_cfl > 0 ? shortest_phase(discrete, bulk_cell(discrete)) : 0;
  if (!(phase > 0.01 && phase < coarsest_phase)) return;
  const int d = discrete.overset.dimension;
  const double in_time = harmonic_settings(problem) == nullptr ? 1 : 0;
  const std::vector<bool>& implicit = discrete.plan.implicit;
  const bool any_implicit = std::find(implicit.begin(), implicit.end(), true) != implicit.end();
  const double cfl = usual_cfl(highest_order, in_time > 0 && any_implicit), notch = 1.02;
  const double error = speed_error(accuracy_of(problem.scheme.order), d, in_time * box_cfl, phase);
  double coarsening = 1;
  while (notch * coarsening <= std::min(most_coarsening, coarsest_phase / phase) &&
         speed_error(accuracy_of(highest_order), d, in_time * cfl, notch * coarsening * phase) <=
             error)
    coarsening *= notch;
  const double gain = 1 / relative_work(discrete, coarsening, cfl);
  if (coarsening == 1 || gain < least_gain) return;
  discrete.notes.push_back(fmt::format(
      "order 8 would be cheaper. The shortest waves have {:.0f} points to a wavelength; "
      "scheme.order = 8 with domain.spacing = {:.2g} carries them as well, for about {:.2g} times "
      "less work",
      2 * pi / phase, coarsening * *problem.domain.spacing, std::min(gain, 99.0)));
}

}  // namespace overwave
