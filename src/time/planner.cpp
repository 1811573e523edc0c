#include "time/planner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "discrete/stiffness.hpp"
#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

constexpr double most_steps = 1e12;

class Planner {
 public:
  Planner(const Discretisation& discrete, const Hardware& room)
      : discrete_(discrete),
        gpu_(room.gpu && room.gpu->prices ? &*room.gpu->prices : nullptr),
        memory_(std::min(room.memory, room.gpu ? room.gpu->memory : HUGE_VAL)),
        problem_(discrete.problem),
        overset_(discrete.overset),
        grids_(discrete.grids),
        count_(static_cast<int>(grids_.size())) {
    for (int grid = 0; grid < count_; ++grid) {
      const double speed = problem_.medium.speed;
      wave_rates_.push_back(speed * wave_stiffness(grids_[grid], overset_.masks[grid]));
      rates_.push_back(
          std::max(wave_rates_[grid], speed * wall_stiffness(grids_[grid], overset_.masks[grid])));
      points_.push_back(overset_.masks[grid].discretisation.size());
      ++copies_[operator_identity(grids_[grid])];
    }
  }

  /// Each grid's CFL number for a unit of the step, if it is explicit.
  const std::vector<double>& rates() const { return rates_; }

  /// Robin walls do not count on an implicit grid, whose step is chosen for accuracy.
  double rate(int grid, bool implicit) const { return (implicit ? wave_rates_ : rates_)[grid]; }

  /// The step that `cfl` allows: on the explicit grids, or on all if none is explicit.
  double cfl_step(const std::vector<bool>& implicit) const {
    double rate = 0;
    for (int grid = 0; grid < count_; ++grid) {
      if (!implicit[grid]) rate = std::max(rate, rates_[grid]);
    }
    if (rate == 0) rate = *std::max_element(wave_rates_.begin(), wave_rates_.end());
    const TimeSpec& time = problem_.time;
    const bool any = std::find(implicit.begin(), implicit.end(), true) != implicit.end();
    return (any ? time.cfl_with_implicit.value_or(time.cfl) : time.cfl) / rate;
  }

  /// The implicit grids decide the step, and so the error. A GPU therefore keeps a CPU's choice,
  /// and its answer, unless another is over twice as quick.
  std::vector<bool> implicit_grids() const {
    std::vector<bool> quickest = quickest_implicit_grids();
    if (gpu_ == nullptr) return quickest;
    Planner on_cpu = *this;
    on_cpu.gpu_ = nullptr;
    const std::vector<bool> usual = on_cpu.quickest_implicit_grids();
    return cost_per_time(usual) > 2 * cost_per_time(quickest) ? quickest : usual;
  }

  std::vector<bool> implicit_as_in(const EarlierRun& earlier) const {
    std::vector<bool> implicit(count_);
    for (int grid = 0; grid < count_; ++grid) {
      implicit[grid] = earlier.implicit_grids.count(grids_[grid].name) > 0;
    }
    return implicit;
  }

  /// Fills in the blocks and the costs.
  void choose_solvers(StepPlan& plan, double dt, double SolveCost::*price,
                      std::optional<double> steps = {}) const {
    plan.costs.clear();
    for (const DiscreteGrid& grid : grids_) {
      plan.costs.push_back(gpu_ != nullptr ? explicit_cost(grid, problem_.scheme, *gpu_)
                                           : explicit_cost(grid, problem_.scheme));
    }
    const std::vector<int> first = connected_grids(overset_, plan.implicit);
    std::map<int, ImplicitBlock> blocks;
    for (int grid = 0; grid < count_; ++grid) {
      if (!plan.implicit[grid] || points_[grid] == 0) continue;
      blocks[first[grid]].grids.push_back(grid);
      blocks[first[grid]].points += points_[grid];
    }
    double krylov_cfl = 0;
    double room = memory_;
    double direct_overhead = 0, krylov_overhead = 0;
    for (auto& [lowest, block] : blocks) {
      double rate = 0;
      for (const int grid : block.grids) rate = std::max(rate, wave_rates_[grid]);
      const bool curved = std::any_of(block.grids.begin(), block.grids.end(),
                                      [&](int grid) { return !grids_[grid].is_box(); });
      const int sharing = block.grids.size() == 1 ? copies(lowest) : 1;
      const BlockFacts facts{overset_.dimension, block.points, rate * dt, curved, sharing, room};
      const SolverPrices prices =
          gpu_ != nullptr ? solver_prices(problem_, facts, *gpu_) : solver_prices(problem_, facts);
      const SolveCost cost = solve_cost(problem_, facts, prices, steps);
      if (cost.direct) room -= prices.factor_bytes / sharing;
      double& overhead = cost.direct ? direct_overhead : krylov_overhead;
      overhead = std::max(overhead, cost.overhead);
      block.direct = cost.direct;
      for (const int grid : block.grids) plan.costs[grid].discretisation += cost.*price;
      if (!block.direct) krylov_cfl = std::max(krylov_cfl, rate * dt);
      plan.blocks.push_back(block);
    }
    plan.preconditioner = preconditioner_for(problem_, krylov_cfl);
    if (gpu_ == nullptr) return;
    plan.overhead = step_launches(discrete_, !blocks.empty()) * gpu_->launch + direct_overhead +
                    krylov_overhead;
  }

 private:
  std::vector<bool> quickest_implicit_grids() const {
    std::vector<bool> implicit(count_, problem_.scheme.stepping == Stepping::implicit_steps);
    if (problem_.scheme.stepping != Stepping::spie) return implicit;
    std::vector<int> open;
    double stiffest_kept = 0;
    for (int grid = 0; grid < count_; ++grid) {
      const std::optional<bool> asked = asked_implicit(grid);
      implicit[grid] =
          asked.value_or(problem_.time.dt &&
                         *problem_.time.dt * rates_[grid] > explicit_limit(accuracy_of(problem_)));
      if (!asked && !problem_.time.dt) open.push_back(grid);
      if (asked == false) stiffest_kept = std::max(stiffest_kept, rates_[grid]);
    }

    // Try the stiffest grids first. Only a Robin wall can make it pay to leave none explicit.
    std::stable_sort(open.begin(), open.end(), [&](int a, int b) { return rates_[a] > rates_[b]; });
    std::vector<bool> best = implicit;
    double lowest = cost_per_time(implicit);
    int trials = 0;
    double tried_rate = 0;
    for (std::size_t n = 0; n < open.size(); ++n) {
      implicit[open[n]] = true;
      const double next = n + 1 < open.size() ? rates_[open[n + 1]] : 0;
      if (rates_[open[n]] <= stiffest_kept) break;
      if (next == rates_[open[n]]) continue;
      // A trial visits every grid. Among many unlike bodies, only clearly longer steps get one.
      if (++trials > 32 && next > 0.95 * tried_rate) continue;
      tried_rate = next;
      if (const double cost = cost_per_time(implicit); cost < lowest) {
        best = implicit;
        lowest = cost;
      }
    }
    return best;
  }

  std::optional<bool> asked_implicit(int grid) const {
    const auto asked = problem_.scheme.implicit_grids.find(grids_[grid].family);
    return asked == problem_.scheme.implicit_grids.end() ? std::nullopt
                                                         : std::optional(asked->second);
  }

  int copies(int grid) const { return copies_.at(operator_identity(grids_[grid])); }

  double cost_per_time(const std::vector<bool>& implicit) const {
    const double dt = cfl_step(implicit);
    StepPlan trial;
    trial.implicit = implicit;
    choose_solvers(trial, dt, &SolveCost::time);
    return step_cost(discrete_, trial) / dt;
  }

  const Discretisation& discrete_;
  const GpuPrices* gpu_;  ///< null on a CPU
  double memory_;
  const Problem& problem_;
  const OversetGrid& overset_;
  const std::vector<DiscreteGrid>& grids_;
  int count_;
  std::vector<double> rates_, wave_rates_;
  std::vector<std::int64_t> points_;
  std::map<const void*, int> copies_;
};

/// Forgives the rounding error in, say, 0.7 / 0.01.
double steps_to_reach(double end, double dt) {
  const double steps = end / dt;
  return std::max(1.0, std::ceil(steps - std::min(1e-9 * steps, 1e-3)));
}

/// WaveHoltz takes N steps a period, of dt = (2 / omega) sin(pi / N). The second difference of its
/// wave is then exactly -(omega dt)^2 U.
void fit_to_period(const Discretisation& discrete, StepPlan& plan) {
  // The stiffest implicit modes must stay well apart from omega, or the filter would pass them.
  plan.steps = std::max<std::int64_t>(plan.steps, 5);
  const double dt =
      2 / discrete.problem.helmholtz->omega * std::sin(pi / static_cast<double>(plan.steps));
  for (double& cfl : plan.cfl) cfl *= dt / plan.dt;
  plan.dt = dt;
  const double limit = explicit_limit(accuracy_of(discrete.problem));
  for (std::size_t grid = 0; grid < plan.cfl.size(); ++grid) {
    if (plan.implicit[grid] || plan.cfl[grid] <= limit * (1 + 1e-9)) continue;
    throw InputError(
        discrete.grids[grid].origin,
        fmt::format(R"(grid "{}" is explicit at CFL {:.3g}, and WaveHoltz is stable up to {:.3g})",
                    discrete.grids[grid].name, plan.cfl[grid], limit),
        "Step it implicitly, or remove helmholtz.steps_per_period, time.dt and time.cfl.");
  }
}

}  // namespace

double step_cost(const Discretisation& discrete, const StepPlan& plan) {
  double cost = plan.overhead;
  for (int grid = 0; grid < static_cast<int>(discrete.grids.size()); ++grid)
    cost += patch_cost(discrete.overset, plan.costs, {grid, discrete.grids[grid].nodes, 0});
  return cost;
}

StepPlan plan_steps(const Discretisation& discrete, const Hardware& room,
                    const std::optional<EarlierRun>& earlier) {
  const Problem& problem = discrete.problem;
  const Planner planner(discrete, room);
  const double end = problem.time.end;
  StepPlan plan;
  plan.implicit = earlier ? planner.implicit_as_in(*earlier) : planner.implicit_grids();
  const std::optional<double> fixed_dt = earlier ? earlier->dt : std::nullopt;
  const double longest = problem.time.dt.value_or(planner.cfl_step(plan.implicit));
  // WaveHoltz steps through its period many times over.
  const bool harmonic = harmonic_settings(problem) != nullptr;
  planner.choose_solvers(plan, longest, &SolveCost::step,
                         harmonic ? std::nullopt : std::optional(steps_to_reach(end, longest)));

  const double steps = steps_to_reach(end, fixed_dt.value_or(longest));
  if (!(steps <= most_steps)) {
    throw InputError(problem.file, fmt::format("the run would take {:.3g} steps", steps),
                     "Lower time.end, or allow a longer step.");
  }
  plan.steps = static_cast<std::int64_t>(steps);
  plan.dt = fixed_dt.value_or(end / steps);
  // A CFL number above 1 is meant for implicit steps; an explicit run would take the default.
  const double explicit_cfl =
      problem.time.cfl <= 1 ? problem.time.cfl : usual_cfl(problem.scheme.order);
  const double stiffest = *std::max_element(planner.rates().begin(), planner.rates().end());
  plan.explicit_dt = end / steps_to_reach(end, explicit_cfl / stiffest);
  for (int grid = 0; grid < static_cast<int>(plan.implicit.size()); ++grid)
    plan.cfl.push_back(planner.rate(grid, plan.implicit[grid]) * plan.dt);
  if (harmonic) fit_to_period(discrete, plan);
  plan.scheme = time_scheme(problem, plan.dt, plan.steps);
  return plan;
}

}  // namespace overwave
