#include "stepping/step_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "case/helmholtz_spec.hpp"
#include "geometry/local_speed.hpp"
#include "operators/stencil.hpp"
#include "stepping/cost_model.hpp"

namespace overwave {
namespace {

constexpr double most_steps = 1e12;

/// A grid's CFL number for each unit of the step.
double cfl_rate(const ComponentGrid& grid, const GridMask& mask, double wave_speed) {
  if (mask.discretisation.empty()) return 0;
  if (grid.mapping->uniform() && !grid.relative_speed) return wave_speed * stiffness(grid, {});
  const std::vector<Span>& spans = mask.discretisation.spans();
  double largest = 0;
#pragma omp parallel for schedule(dynamic, 16) reduction(max : largest) if (spans.size() > 256)
  for (auto span = spans.begin(); span < spans.end(); ++span) {
    const int end = grid.repeats(0) ? span->begin + 1 : span->end;
    for (Index3 node = span->first(); node[0] < end; ++node[0]) {
      largest = std::max(largest, stiffness(grid, node));
    }
  }
  return wave_speed * largest;
}

class Planner {
 public:
  Planner(const CaseSpec& spec, const OversetGrid& overset)
      : spec_(spec), overset_(overset), count_(static_cast<int>(overset.grids.size())) {
    for (int grid = 0; grid < count_; ++grid) {
      rates_.push_back(cfl_rate(overset.grids[grid], overset.masks[grid], spec.wave_speed));
      points_.push_back(overset.masks[grid].discretisation.size());
      costs_.push_back(explicit_cost(overset.grids[grid], spec.scheme));
      ++copies_[operator_identity(overset.grids[grid])];
    }
  }

  const std::vector<double>& rates() const { return rates_; }

  /// The step that `cfl` allows: on the explicit grids, or on all if none is explicit.
  double cfl_step(const std::vector<bool>& implicit) const {
    double rate = 0;
    for (int grid = 0; grid < count_; ++grid) {
      if (!implicit[grid]) rate = std::max(rate, rates_[grid]);
    }
    return spec_.time.cfl / (rate > 0 ? rate : *std::max_element(rates_.begin(), rates_.end()));
  }

  std::vector<bool> implicit_grids() const {
    std::vector<bool> implicit(count_, spec_.scheme.stepping == Stepping::implicit_steps);
    if (spec_.scheme.stepping != Stepping::spie) return implicit;
    std::vector<int> open;
    double stiffest_kept = 0;
    for (int grid = 0; grid < count_; ++grid) {
      const std::optional<bool>& asked = overset_.grids[grid].implicit;
      implicit[grid] =
          asked.value_or(spec_.time.dt && *spec_.time.dt * rates_[grid] > explicit_limit(spec_));
      if (!asked && !spec_.time.dt) open.push_back(grid);
      if (asked == false) stiffest_kept = std::max(stiffest_kept, rates_[grid]);
    }

    // Try the stiffest grids first. One grid stays explicit, since it sets the step.
    std::stable_sort(open.begin(), open.end(), [&](int a, int b) { return rates_[a] > rates_[b]; });
    std::vector<bool> best = implicit;
    double lowest = cost_per_time(implicit);
    for (std::size_t n = 0; n < open.size(); ++n) {
      implicit[open[n]] = true;
      const double next = n + 1 < open.size() ? rates_[open[n + 1]] : 0;
      if (std::max(next, stiffest_kept) == 0 || rates_[open[n]] <= stiffest_kept) break;
      if (next == rates_[open[n]]) continue;
      if (const double cost = cost_per_time(implicit); cost < lowest) {
        best = implicit;
        lowest = cost;
      }
    }
    return best;
  }

  /// Fills in the blocks and the costs.
  void choose_solvers(StepPlan& plan, double dt, double SolveCost::*price) const {
    plan.costs = costs_;
    const std::vector<int> first = connected_grids(overset_, plan.implicit);
    std::map<int, ImplicitBlock> blocks;
    for (int grid = 0; grid < count_; ++grid) {
      if (!plan.implicit[grid] || points_[grid] == 0) continue;
      blocks[first[grid]].grids.push_back(grid);
      blocks[first[grid]].points += points_[grid];
    }
    double krylov_cfl = 0;
    for (auto& [lowest, block] : blocks) {
      double rate = 0;
      for (const int grid : block.grids) rate = std::max(rate, rates_[grid]);
      const SolveCost cost = solve_cost(spec_, overset_.dimension, block.points, rate * dt,
                                        block.grids.size() == 1 ? copies(lowest) : 1);
      block.direct = cost.direct;
      for (const int grid : block.grids) plan.costs[grid].discretisation += cost.*price;
      if (!block.direct) krylov_cfl = std::max(krylov_cfl, rate * dt);
      plan.blocks.push_back(block);
    }
    plan.preconditioner = preconditioner_for(spec_, krylov_cfl);
  }

 private:
  int copies(int grid) const { return copies_.at(operator_identity(overset_.grids[grid])); }

  double cost_per_time(const std::vector<bool>& implicit) const {
    const double dt = cfl_step(implicit);
    StepPlan trial;
    trial.implicit = implicit;
    choose_solvers(trial, dt, &SolveCost::time);
    double cost = 0;
    for (int grid = 0; grid < count_; ++grid) {
      cost += patch_cost(overset_, trial.costs, {grid, overset_.grids[grid].nodes, 0});
    }
    return cost / dt;
  }

  const CaseSpec& spec_;
  const OversetGrid& overset_;
  int count_;
  std::vector<double> rates_;
  std::vector<std::int64_t> points_;
  std::vector<PointCost> costs_;
  std::map<const void*, int> copies_;
};

/// Forgives the rounding error in, say, 0.7 / 0.01.
double steps_to_reach(double end, double dt) {
  const double steps = end / dt;
  return std::max(1.0, std::ceil(steps - std::min(1e-9 * steps, 1e-3)));
}

}  // namespace

std::vector<int> krylov_grids(const StepPlan& plan) {
  std::vector<int> grids;
  for (const ImplicitBlock& block : plan.blocks) {
    if (!block.direct) grids.insert(grids.end(), block.grids.begin(), block.grids.end());
  }
  std::sort(grids.begin(), grids.end());
  return grids;
}

StepPlan plan_steps(const CaseSpec& spec, const OversetGrid& overset,
                    std::optional<double> fixed_dt) {
  const Planner planner(spec, overset);
  const double end = spec.time.end;
  StepPlan plan;
  plan.implicit = planner.implicit_grids();
  const double longest = spec.time.dt.value_or(planner.cfl_step(plan.implicit));
  planner.choose_solvers(plan, longest, &SolveCost::step);

  const double steps = steps_to_reach(end, fixed_dt.value_or(longest));
  if (!(steps <= most_steps)) {
    throw InputError(spec.file, fmt::format("the run would take {:.3g} steps", steps),
                     "Lower time.end, or allow a longer step.");
  }
  plan.steps = static_cast<std::int64_t>(steps);
  plan.dt = fixed_dt.value_or(end / steps);
  // A CFL number above 1 is meant for implicit steps; an explicit run would take the default.
  const double explicit_cfl = spec.time.cfl <= 1 ? spec.time.cfl : TimeSpec().cfl;
  const double stiffest = *std::max_element(planner.rates().begin(), planner.rates().end());
  plan.explicit_dt = end / steps_to_reach(end, explicit_cfl / stiffest);
  for (const double rate : planner.rates()) plan.cfl.push_back(rate * plan.dt);
  return plan;
}

}  // namespace overwave
