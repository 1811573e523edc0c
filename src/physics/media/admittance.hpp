#pragma once

#include <complex>
#include <string>
#include <vector>

namespace overwave {

/// Y = 1 / zeta in du/dn + Y u_t / c = 0. It is a sum of parts that each take energy at every
/// frequency, so the wall is passive.
struct Admittance {
  /// strength / (1 + quality (s / omega + omega / s)), where s stands for d/dt.
  struct Resonance {
    double strength, omega, quality;
  };

  double constant = 0;
  std::vector<Resonance> resonances;
  std::string note;  ///< on its fit, for the report
  double error = 0;  ///< the largest in the absorption, at the frequencies of its table

  /// For a wave e^{-i omega t}.
  std::complex<double> at(double omega) const;
};

/// The share of the energy that a wall takes at normal incidence.
inline double absorption_of(std::complex<double> admittance) {
  return 4 * admittance.real() / std::norm(1.0 + admittance);
}

/// The real admittance up to 1 that has this absorption.
double admittance_for(double absorption);

/// Fits a table of absorptions, at rising frequencies in cycles a unit of time.
Admittance fit_admittance(const std::vector<double>& frequencies,
                          const std::vector<double>& absorptions);

}  // namespace overwave
