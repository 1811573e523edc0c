#pragma once

#include <cmath>
#include <optional>
#include <string>

#include "case/spec.hpp"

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
inline const HelmholtzSpec* harmonic_settings(const CaseSpec& spec) {
  return spec.helmholtz && spec.helmholtz->active ? spec.helmholtz.get() : nullptr;
}

/// The CFL number up to which explicit steps are stable. Without the modified equation's term, the
/// fourth-order Laplacian is stiffer by 4/3.
inline double explicit_limit(const CaseSpec& spec) {
  return harmonic_settings(spec) != nullptr && spec.scheme.order == 4 ? std::sqrt(0.75) : 1;
}

/// The case as WaveHoltz steps it, over one period: all data harmonic, and the scheme of second
/// order in time, whose error can be removed exactly. Throws InputError.
CaseSpec time_harmonic(CaseSpec spec);

}  // namespace overwave
