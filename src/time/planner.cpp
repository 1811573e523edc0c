#include "time/planner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <memory>
#include <set>

#include "discrete/cut/cut_operator.hpp"
#include "discrete/stiffness.hpp"
#include "physics/time_harmonic.hpp"
#include "time/matrix_free/choice.hpp"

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
      if (grids_[grid].cut)
        rates_[grid] = std::max(
            rates_[grid], cut_rate(*grids_[grid].cut, accuracy_of(problem_), wave_rates_[grid]));
      points_.push_back(overset_.masks[grid].discretisation.size());
      ++copies_[operator_identity(grids_[grid])];
    }
    matrix_free_ = std::make_shared<MatrixFreeChoice>(discrete, rates_);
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

  /// The step that `cfl` allows, or under SPIE a shorter one if line solves repay that.
  double best_step(const std::vector<bool>& implicit) const {
    const double longest = cfl_step(implicit);
    if (problem_.scheme.stepping != Stepping::spie) return longest;
    const bool asked = problem_.solver.method == SolverMethod::lines;
    std::set<double> steps{longest};
    for (const auto& [lowest, block] : blocks_of(implicit)) {
      if (!asked && matrix_time(block, longest) == 0) continue;
      const double limit = matrix_free_->longest_step(MatrixFree::lines, block.grids);
      if (limit > 0 && limit < longest) steps.insert(limit);
    }
    if (asked || steps.size() == 1) return *steps.begin();
    const double shortest = *steps.begin();
    return cost_per_time(implicit, shortest) < cost_per_time(implicit, longest) ? shortest
                                                                                : longest;
  }

  /// Fills in the solvers, the blocks and the costs.
  void choose_solvers(StepPlan& plan, double dt, double SolveCost::*price,
                      std::optional<double> steps = {}) const {
    plan.matrix_free.assign(count_, MatrixFree::none);
    plan.costs.clear();
    for (const DiscreteGrid& grid : grids_) {
      plan.costs.push_back(gpu_ != nullptr ? explicit_cost(grid, problem_.scheme, *gpu_)
                                           : explicit_cost(grid, problem_.scheme));
    }
    for (int grid = 0; grid < count_; ++grid) {
      if (!grids_[grid].cut) continue;
      // An entry of a sparse row costs about two thirds of a plain point, and most are read twice.
      plan.costs[grid].cut = plan.costs[grid].discretisation *
                             static_cast<double>(grids_[grid].cut->laplacian.weights.size()) /
                             static_cast<double>(overset_.masks[grid].cut.size() + 1);
    }
    double krylov_cfl = 0;
    double room = memory_;
    double direct_overhead = 0, krylov_overhead = 0;
    std::map<MatrixFree, int> launches;
    for (auto& [lowest, block] : blocks_of(plan.implicit)) {
      if (const MatrixFree type = matrix_free_->choose(block.grids, dt, matrix_time(block, dt));
          type != MatrixFree::none) {
        free_of_matrix(plan, block, type, dt);
        launches[type] = std::max(launches[type], matrix_free_->launches(type, block.grids, dt));
        continue;
      }
      const BlockFacts facts = facts_of(block, dt, room);
      const SolverPrices prices =
          gpu_ != nullptr ? solver_prices(problem_, facts, *gpu_) : solver_prices(problem_, facts);
      const SolveCost cost = solve_cost(problem_, facts, prices, steps);
      if (cost.direct) room -= prices.factor_bytes / facts.copies;
      double& overhead = cost.direct ? direct_overhead : krylov_overhead;
      overhead = std::max(overhead, cost.overhead);
      block.direct = cost.direct;
      for (const int grid : block.grids) plan.costs[grid].discretisation += cost.*price;
      if (!block.direct) krylov_cfl = std::max(krylov_cfl, facts.cfl);
      plan.blocks.push_back(block);
    }
    plan.preconditioner = preconditioner_for(problem_, krylov_cfl);
    if (gpu_ == nullptr) return;
    int count = step_launches(discrete_, !plan.blocks.empty(), !launches.empty());
    for (const auto& [type, more] : launches) count += more;
    plan.overhead = count * gpu_->launch + direct_overhead + krylov_overhead;
  }

  /// Throws InputError if the case asks for a solver that cannot take the step.
  void check_solvers(const std::vector<bool>& implicit, double dt) const {
    for (const auto& [lowest, block] : blocks_of(implicit)) matrix_free_->check(block.grids, dt);
  }

 private:
  /// By their lowest grids.
  std::map<int, ImplicitBlock> blocks_of(const std::vector<bool>& implicit) const {
    const std::vector<int> first = connected_grids(overset_, implicit);
    std::map<int, ImplicitBlock> blocks;
    for (int grid = 0; grid < count_; ++grid) {
      if (!implicit[grid] || points_[grid] == 0) continue;
      blocks[first[grid]].grids.push_back(grid);
      blocks[first[grid]].points += points_[grid];
    }
    return blocks;
  }

  BlockFacts facts_of(const ImplicitBlock& block, double dt, double room) const {
    double rate = 0;
    for (const int grid : block.grids) rate = std::max(rate, wave_rates_[grid]);
    const bool curved = std::any_of(block.grids.begin(), block.grids.end(),
                                    [&](int grid) { return !grids_[grid].is_box(); });
    const int sharing = block.grids.size() == 1 ? copies(block.grids[0]) : 1;
    return {overset_.dimension, block.points, rate * dt, curved, sharing, room};
  }

  /// What a matrix-free solve must beat. It changes the answer, so only a CPU's prices count, and
  /// neither the memory nor the length of the run does. Factors in 2D are cheap enough to keep.
  double matrix_time(const ImplicitBlock& block, double dt) const {
    const BlockFacts facts = facts_of(block, dt, HUGE_VAL);
    const SolveCost cost = solve_cost(problem_, facts, solver_prices(problem_, facts), {});
    return cost.direct && overset_.dimension < 3 ? 0 : cost.time;
  }

  void free_of_matrix(StepPlan& plan, const ImplicitBlock& block, MatrixFree type,
                      double dt) const {
    for (const int grid : block.grids) {
      plan.matrix_free[grid] = type;
      plan.costs[grid].discretisation += matrix_free_->time(type, block.grids, dt, gpu_);
      // Each pass fills two of the three layers that a step otherwise fills three times.
      plan.costs[grid].fringe *= 1 + 2.0 / 9 * matrix_free_->passes(type, block.grids, dt);
      if (type == MatrixFree::lines)
        plan.costs[grid].whole_axis = matrix_free_->line_limit(grid).axis;
    }
    if (type == MatrixFree::polynomial)
      plan.polynomial_cfl =
          std::max(plan.polynomial_cfl, dt * matrix_free_->largest_rate(block.grids));
  }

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
    if (asked != problem_.scheme.implicit_grids.end()) return asked->second;
    return grids_[grid].cut ? std::optional(false) : std::nullopt;
  }

  int copies(int grid) const { return copies_.at(operator_identity(grids_[grid])); }

  double cost_per_time(const std::vector<bool>& implicit) const {
    return cost_per_time(implicit, best_step(implicit));
  }

  double cost_per_time(const std::vector<bool>& implicit, double dt) const {
    StepPlan trial;
    trial.implicit = implicit;
    choose_solvers(trial, dt, &SolveCost::time);
    // A matrix-free solve has a larger error than explicit steps, so it must be clearly quicker.
    const bool matrix_free = trial.matrix_free != std::vector(count_, MatrixFree::none);
    return (matrix_free ? 1.5 : 1) * step_cost(discrete_, trial) / dt;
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
  std::shared_ptr<const MatrixFreeChoice> matrix_free_;
};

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

double steps_to_reach(double end, double dt) {
  const double steps = end / dt;
  return std::max(1.0, std::ceil(steps - std::min(1e-9 * steps, 1e-3)));
}

double step_cost(const Discretisation& discrete, const StepPlan& plan) {
  double cost = plan.overhead;
  for (int grid = 0; grid < static_cast<int>(discrete.grids.size()); ++grid)
    cost += patch_cost(discrete.overset, plan.costs, {grid, discrete.grids[grid].nodes, 0});
  return cost;
}

std::string solver_names(const Discretisation& discrete) {
  const StepPlan& plan = discrete.plan;
  std::vector<const char*> names;
  const auto uses = [&](MatrixFree type) {
    return std::find(plan.matrix_free.begin(), plan.matrix_free.end(), type) !=
           plan.matrix_free.end();
  };
  if (std::any_of(plan.blocks.begin(), plan.blocks.end(), std::mem_fn(&ImplicitBlock::direct)))
    names.push_back("direct");
  if (!krylov_grids(plan).empty())
    names.push_back(discrete.problem.solver.method == SolverMethod::cg ? "cg" : "gmres");
  if (uses(MatrixFree::lines)) names.push_back("lines");
  if (uses(MatrixFree::polynomial)) names.push_back("polynomial");
  return names.empty() ? "none" : fmt::format("{}", fmt::join(names, "+"));
}

StepPlan plan_steps(const Discretisation& discrete, const Hardware& room,
                    const std::optional<EarlierRun>& earlier) {
  const Problem& problem = discrete.problem;
  const Planner planner(discrete, room);
  const double end = problem.time.end;
  StepPlan plan;
  plan.implicit = earlier ? planner.implicit_as_in(*earlier) : planner.implicit_grids();
  const std::optional<double> fixed_dt = earlier ? earlier->dt : std::nullopt;
  const double longest =
      std::max(problem.time.dt ? *problem.time.dt : planner.best_step(plan.implicit),
               fixed_dt.value_or(0) / (1 + 1e-9));
  planner.check_solvers(plan.implicit, longest);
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
