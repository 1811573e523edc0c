#include "stepping/time_scheme.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "case/helmholtz_spec.hpp"

namespace overwave {

double time_of_step(const Problem& problem, std::int64_t step) {
  const double product = static_cast<double>(step) * problem.plan.dt;
  const double end = problem.spec.time.end;
  return step == problem.plan.steps && std::abs(product - end) < 1e-14 * end ? end : product;
}

bool fourth_order_in_time(const Problem& problem) {
  return problem.spec.scheme.order == 4 && harmonic_settings(problem.spec) == nullptr;
}

double fourth_weight(const Problem& problem, int grid) {
  if (!fourth_order_in_time(problem)) return 0;
  return 1.0 / 12 - (problem.plan.implicit[grid] ? problem.spec.scheme.alpha2 : 0);
}

double data_step(const Problem& problem) {
  const HelmholtzSpec* settings = harmonic_settings(problem.spec);
  return settings == nullptr ? problem.plan.dt
                             : settings->period() / static_cast<double>(problem.plan.steps);
}

double harmonic_factor(const Problem& problem, bool implicit) {
  const HelmholtzSpec* settings = harmonic_settings(problem.spec);
  if (settings == nullptr || !implicit) return 1;
  return 1 - problem.spec.scheme.alpha2 * std::pow(settings->omega * problem.plan.dt, 2);
}

double harmonic_shift(const Problem& problem) {
  return std::pow(1 - harmonic_factor(problem, true), 2) / problem.spec.scheme.alpha2;
}

void plan_harmonic_steps(Problem& problem) {
  const HelmholtzSpec* settings = harmonic_settings(problem.spec);
  if (settings == nullptr) return;
  StepPlan& plan = problem.plan;
  // The stiffest implicit modes must stay well apart from omega, or the filter would pass them.
  plan.steps = std::max<std::int64_t>(plan.steps, 5);
  const double dt = 2 / settings->omega * std::sin(pi / static_cast<double>(plan.steps));
  for (double& cfl : plan.cfl) cfl *= dt / plan.dt;
  plan.dt = dt;
  const double limit = explicit_limit(problem.spec);
  for (std::size_t grid = 0; grid < plan.cfl.size(); ++grid) {
    if (plan.implicit[grid] || plan.cfl[grid] <= limit * (1 + 1e-9)) continue;
    throw InputError(
        problem.overset.grids[grid].origin,
        fmt::format(R"(grid "{}" is explicit at CFL {:.3g}, and WaveHoltz is stable up to {:.3g})",
                    problem.overset.grids[grid].name, plan.cfl[grid], limit),
        "Step it implicitly, or remove helmholtz.steps_per_period, time.dt and time.cfl.");
  }
}

}  // namespace overwave
