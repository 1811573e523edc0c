#include "time/planner.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "physics/time_harmonic.hpp"

namespace overwave {
namespace {

/// The modified-equation schemes. The explicit one is the paper's (6), and the implicit ones are
/// IME2 (16) and IME4 (17). Their forcing is that of the same expansion in dt.
TimeScheme modified_equation_scheme(const Accuracy& accuracy, const SchemeSpec& settings,
                                    double dt) {
  const StepPolynomial right = modified_equation(accuracy);
  TimeScheme scheme{accuracy, {{1, 0, 0}, right, 1, right.square}, {}, {}, {}, dt};
  scheme.implicit_step = scheme.explicit_step;
  scheme.implicit_step.left.linear = -settings.alpha2;
  if (accuracy.time == 4) {
    scheme.implicit_step.left.square = settings.alpha4;
    scheme.implicit_step.right.square -= settings.alpha2;
  }
  return scheme;
}

/// On the wave that WaveHoltz seeks, an implicit step weighs L by 1 - alpha2 (omega dt)^2. Giving
/// the forcing and omega^2 the same factor leaves the Helmholtz equation with no error in time.
void remove_error_in_time(TimeScheme& scheme, double phase) {
  StepWeights& implicit = scheme.implicit_step;
  const double alpha2 = -implicit.left.linear;
  implicit.forcing = 1 - alpha2 * phase * phase;
  implicit.right.constant = -alpha2 * std::pow(phase, 4);
}

/// Numerov's form has the term in dt^4 on the left, so it needs only the grid's one Laplacian. The
/// implicit step adds the mass L L / 24, which is of size dt^4. That keeps the step stable at any
/// length if L is up to twice as stiff as the Laplacian of order 2; inside a grid it is 4/3 as
/// stiff.
void add_numerov_steps(TimeScheme& scheme) {
  scheme.two_pass_step = {{1, -1.0 / 12, 0}, {0, 1, 0}, 1, scheme.explicit_step.forcing_tt};
  const bool fourth_order = scheme.accuracy.time == 4;
  scheme.self_adjoint_implicit_step = fourth_order ? scheme.two_pass_step : scheme.implicit_step;
  if (fourth_order) scheme.self_adjoint_implicit_step.left.square = 1.0 / 24;
}

}  // namespace

bool has_conserved_energy(const Discretisation& discrete) {
  const DiscreteGrid& grid = discrete.grids.front();
  return discrete.grids.size() == 1 && !discrete.losses && grid.self_adjoint() &&
         !discrete.is_matrix_free(0) && discrete.overset.masks.front().fringe.empty() &&
         harmonic_settings(discrete.problem) == nullptr &&
         std::none_of(grid.boundaries.begin(), grid.boundaries.end(),
                      [](const auto& wall) { return wall && wall->data; });
}

TimeScheme time_scheme(const Problem& problem, double dt, std::int64_t steps) {
  TimeScheme scheme = modified_equation_scheme(accuracy_of(problem), problem.scheme, dt);
  if (const HelmholtzSpec* harmonic = harmonic_settings(problem)) {
    remove_error_in_time(scheme, harmonic->omega * dt);
    scheme.data_step = harmonic->period() / static_cast<double>(steps);
  }
  add_numerov_steps(scheme);
  return scheme;
}

}  // namespace overwave
