#pragma once

// Loss by a power law. Its *level* at a place is alpha c / omega at the law's own frequency, with
// alpha in nepers a unit of length. That is 1 / (2 Q).

#include <complex>
#include <string>
#include <vector>

#include "core/loss_step.hpp"

namespace overwave {

struct PowerLaw {
  std::string origin;  ///< "skull.toml:7: domain.attenuation"
  double omega = 0;    ///< at which the attenuation and the speed are stated
  double power = 1;

  /// The wave number is frequency (1 + level g) / c. This is g, whose real part follows from
  /// causality (Szabo, J. Acoust. Soc. Am. 97, 1995).
  std::complex<double> index_change(double frequency) const;
  /// chi, which makes the equation of a harmonic wave (1 + chi) u_tt = the lossless right side.
  std::complex<double> susceptibility(double level, double frequency) const;
};

/// chi = instant + the sum of strength / (1 - i frequency time). No strength is negative.
struct Relaxation {
  struct Process {
    double time;
    ByLevel<double> strength;
  };

  ByLevel<double> instant;
  std::vector<Process> terms;
  double error = 0;  ///< the largest relative one in the attenuation, over the decade
};

/// Fits as few terms as will do over the decade round the law's frequency, for all levels up to the
/// highest. It is exact at that frequency. Throws InputError if no fit is within 3%.
Relaxation fit_relaxation(const PowerLaw& law, double highest_level);

}  // namespace overwave
