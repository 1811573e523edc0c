// Usage: overwave-gpu-model CASE
// A model, not a measurement: plans the case for each kind of GPU, as it stands and with explicit
// steps. Each line gives the GPU, the stepping, the solver, the microseconds of a step, those that
// launches and waits take of them, and the number of steps.
#include <fmt/core.h>

#include "case/read_case.hpp"
#include "time/discretise.hpp"

namespace overwave {
namespace {

void print_model(const Problem& problem, const char* stepping) {
  const Geometry geometry = build_grids(problem.domain, problem.scheme.order);
  for (const GpuPrices& prices : {a100, mi250x}) {
    const Discretisation discrete =
        plan_discretisation(problem, geometry, 1, {HUGE_VAL, Gpu{prices}}, {});
    const StepPlan& plan = discrete.plan;
    fmt::print("{} {} {} {:.1f} {:.1f} {}\n", prices.name, stepping, solver_names(discrete),
               step_cost(discrete, plan) / 1000, plan.overhead / 1000, plan.steps);
  }
}

}  // namespace
}  // namespace overwave

int main(int count, char** words) {
  if (count != 2) {
    fmt::print(stderr, "Usage: overwave-gpu-model CASE\n");
    return 2;
  }
  try {
    overwave::Problem problem = overwave::read_case(words[1]);
    if (problem.time.end == 0) return 0;
    overwave::print_model(problem, "default");
    problem.scheme.stepping = overwave::Stepping::explicit_steps;
    problem.time.dt.reset();
    problem.time.cfl = std::min(problem.time.cfl, overwave::TimeSpec().cfl);
    overwave::print_model(problem, "explicit");
  } catch (const std::exception& error) {
    fmt::print(stderr, "error: {}\n", error.what());
    return 2;
  }
}
