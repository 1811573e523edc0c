#pragma once

#include <optional>
#include <string>

#include "core/orders.hpp"
#include "physics/problem.hpp"

namespace overwave {

struct HelmholtzSpec {
  std::string origin;  ///< "holes.toml:30: helmholtz"
  double omega = 0;
  FunctionPtr f, f_imag;
  double tolerance = 1e-9;
  int max_iterations = 2000;
  std::optional<int> periods;           ///< of one iteration; unset: from the size of the domain
  std::optional<int> steps_per_period;  ///< unset: from the CFL number, or 10 if all is implicit
  std::optional<int> far_field;         ///< directions round a circle
  bool only = false;                    ///< the case has no time.end, so it cannot be run in time
  bool active = false;                  ///< set by `time_harmonic`

  double period() const { return 2 * pi / omega; }
};

/// Null unless the case is being solved by WaveHoltz.
inline const HelmholtzSpec* harmonic_settings(const Problem& problem) {
  return problem.helmholtz && problem.helmholtz->active ? problem.helmholtz.get() : nullptr;
}

/// The orders that a problem is stepped at. WaveHoltz needs no more than the second in time.
inline Accuracy accuracy_of(const Problem& problem) {
  Accuracy accuracy = accuracy_of(problem.scheme.order);
  if (harmonic_settings(problem) != nullptr) accuracy.time = 2;
  return accuracy;
}

/// The case as WaveHoltz steps it, over one period: all data harmonic, and the scheme of second
/// order in time, whose error can be removed exactly. Throws InputError.
Problem time_harmonic(Problem problem);

}  // namespace overwave
