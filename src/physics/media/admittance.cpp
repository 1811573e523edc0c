#include "physics/media/admittance.hpp"

#include <algorithm>
#include <cmath>

#include "core/least_squares.hpp"
#include "core/vec3.hpp"

namespace overwave {
namespace {

/// Each costs two numbers at every point of the wall.
constexpr int most_resonances = 8;
/// Measured absorptions are given to two decimals.
constexpr double good_absorption = 0.01;

struct AbsorptionTarget {
  double omega, absorption, weight;
};

/// The rows of the table, and points between and beyond them that keep the fit from wandering.
std::vector<AbsorptionTarget> targets_of(const std::vector<double>& frequencies,
                                         const std::vector<double>& absorptions) {
  constexpr int parts = 4;
  std::vector<AbsorptionTarget> targets{{pi * frequencies.front(), absorptions.front(), 0.05},
                                        {4 * pi * frequencies.back(), absorptions.back(), 0.05}};
  for (std::size_t n = 0; n < frequencies.size(); ++n) {
    const std::size_t next = std::min(n + 1, frequencies.size() - 1);
    for (int part = 0; part < (next > n ? parts : 1); ++part) {
      const double share = 1.0 * part / parts;
      targets.push_back(
          {2 * pi * frequencies[n] * std::pow(frequencies[next] / frequencies[n], share),
           absorptions[n] + share * (absorptions[next] - absorptions[n]), part == 0 ? 1 : 0.15});
    }
  }
  return targets;
}

/// The parameters are logarithms of factors on those of a first guess, so all stay positive.
Admittance scaled_admittance(Admittance wall, const std::vector<double>& parameters) {
  const double* next = parameters.data();
  const auto factor = [&](double most) { return std::exp(most * std::tanh(*next++ / most)); };
  wall.constant *= factor(8);
  for (Admittance::Resonance& part : wall.resonances) {
    part.strength *= factor(8);
    part.omega *= factor(3);
    part.quality *= factor(2.5);
  }
  return wall;
}

Admittance improved(const Admittance& guess, const std::vector<AbsorptionTarget>& targets) {
  const auto residuals = [&](const std::vector<double>& parameters) {
    const Admittance wall = scaled_admittance(guess, parameters);
    std::vector<double> all;
    for (const auto& [omega, absorption, weight] : targets) {
      const std::complex<double> admittance = wall.at(omega);
      all.push_back(weight * (absorption_of(admittance) - absorption) /
                    std::sqrt(0.05 + absorption));
      // Many admittances have one absorption. This leads to the one nearest to a plain resistance.
      all.push_back(0.01 * weight * std::abs(admittance - admittance_for(absorption)));
    }
    for (const double parameter : parameters) all.push_back(1e-4 * parameter);
    return all;
  };
  return scaled_admittance(
      guess, least_squares(residuals, std::vector<double>(1 + 3 * guess.resonances.size())));
}

}  // namespace

std::complex<double> Admittance::at(double omega) const {
  std::complex<double> sum = constant;
  for (const Resonance& part : resonances)
    sum +=
        part.strength / std::complex(1.0, part.quality * (part.omega / omega - omega / part.omega));
  return sum;
}

double admittance_for(double absorption) {
  return absorption / std::pow(1 + std::sqrt(1 - absorption), 2);
}

/// Resonances are added one at a time, each where the fit absorbs too little.
Admittance fit_admittance(const std::vector<double>& frequencies,
                          const std::vector<double>& absorptions) {
  const std::vector<AbsorptionTarget> targets = targets_of(frequencies, absorptions);
  Admittance wall, best;
  wall.constant = admittance_for(*std::min_element(absorptions.begin(), absorptions.end()));
  for (int count = 0; count <= most_resonances; ++count) {
    double shortfall = -HUGE_VAL, place = 0;
    wall.error = 0;
    for (std::size_t n = 0; n < frequencies.size(); ++n) {
      const double omega = 2 * pi * frequencies[n];
      const double lack = absorptions[n] - absorption_of(wall.at(omega));
      wall.error = std::max(wall.error, std::abs(lack));
      if (lack > shortfall) place = omega;
      shortfall = std::max(shortfall, lack);
    }
    if (count == 0 || wall.error < best.error) best = wall;
    if (best.error <= good_absorption / 2 || count == most_resonances) break;
    wall.resonances.push_back({admittance_for(std::clamp(shortfall, 1e-3, 1.0)), place, 1});
    wall = improved(wall, targets);
  }
  return best;
}

}  // namespace overwave
