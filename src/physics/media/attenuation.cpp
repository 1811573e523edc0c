#include "physics/media/attenuation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "core/least_squares.hpp"
#include "core/vec3.hpp"
#include "overwave/error.hpp"

namespace overwave {
namespace {

/// Each term costs a field, so a further one is taken only if the error is above the first.
constexpr double good_fit = 0.02, worst_fit = 0.03;
/// The shortest waves are faster by the root of this, which shortens the step.
constexpr double least_inertia = 0.1;

/// Frequencies are in units of the law's. A term has three parameters: the logarithms of its time,
/// of its strength at a low level, and of that at the highest.
class RelaxationFit {
 public:
  RelaxationFit(double power, double highest) : law_{"", 1, power}, highest_(highest) {}

  Relaxation with_terms(int count) const {
    std::vector<double> start;
    for (int term = 0; term < count; ++term) {
      const double time = (2.0 * term / (count - 1) - 1) * 1.2 - 1.5 * (law_.power - 1);
      start.insert(start.end(), {time, 0, 0});
    }
    const auto residuals = [this](const std::vector<double>& parameters) {
      Relaxation model = model_of(parameters);
      return misfit(model);
    };
    Relaxation model = model_of(least_squares(residuals, start));
    misfit(model);
    return model;
  }

 private:
  Relaxation model_of(const std::vector<double>& parameters) const {
    const auto value = [&](std::size_t n) { return std::exp(8 * std::tanh(parameters[n] / 8)); };
    double low = 0, high = 0;  // the losses at the law's frequency, which must both be 2
    for (std::size_t n = 0; n < parameters.size(); n += 3) {
      low += value(n + 1) * value(n) / (1 + value(n) * value(n));
      high += value(n + 2) * value(n) / (1 + value(n) * value(n));
    }
    Relaxation model{{0, -1}, {}};
    for (std::size_t n = 0; n < parameters.size(); n += 3) {
      const double time = value(n), weak = 2 * value(n + 1) / low, strong = 2 * value(n + 2) / high;
      const ByLevel<double> strength{weak, (strong - weak) / highest_};
      model.terms.push_back({time, strength});
      model.instant.linear -= strength.linear / (1 + time * time);
      model.instant.square -= strength.square / (1 + time * time);
    }
    return model;
  }

  /// Sets the model's error too.
  std::vector<double> misfit(Relaxation& model) const {
    constexpr int steps = 6;
    std::vector<double> residuals;
    for (const double level : {1e-3 * highest_, highest_ / 2, highest_}) {
      for (int n = -steps; n <= steps; ++n) {
        const double frequency = std::pow(10, 0.5 * n / steps);
        std::complex<double> chi = model.instant.at(level);
        for (const auto& [time, strength] : model.terms)
          chi += strength.at(level) / std::complex(1.0, -frequency * time);
        const std::complex<double> change = chi / (1.0 + std::sqrt(1.0 + chi)) / level;
        const std::complex<double> wanted = law_.index_change(frequency);
        const double error = change.imag() / wanted.imag() - 1;
        model.error = std::max(model.error, std::abs(error));
        // The square brings the largest errors down first.
        residuals.push_back(error * (1 + std::abs(error) / good_fit));
        residuals.push_back(0.05 * (change - wanted).real() / std::abs(wanted));
      }
    }
    residuals.push_back(0.2 * model.instant.at(highest_));
    return residuals;
  }

  PowerLaw law_;
  double highest_;
};

}  // namespace

std::complex<double> PowerLaw::index_change(double frequency) const {
  const double ratio = frequency / omega, loss = std::pow(ratio, power - 1);
  return {std::abs(power - 1) < 1e-6 ? -2 / pi * std::log(ratio)
                                     : std::tan(pi * power / 2) * (loss - 1),
          loss};
}

std::complex<double> PowerLaw::susceptibility(double level, double frequency) const {
  const std::complex<double> change = level * index_change(frequency);
  return change * (2.0 + change);
}

Relaxation fit_relaxation(const PowerLaw& law, double highest_level) {
  const RelaxationFit fit(law.power, highest_level);
  Relaxation best{{}, {}, HUGE_VAL};
  for (int count = 2; count <= most_relaxations && best.error > good_fit; ++count) {
    const Relaxation model = fit.with_terms(count);
    if (model.error < 0.9 * best.error && 1 + model.instant.at(highest_level) > least_inertia)
      best = model;
  }
  if (!(best.error <= worst_fit)) {
    throw InputError(
        law.origin,
        fmt::format("takes {:.3g} dB in a wavelength, and no passive medium follows the power {:g} "
                    "to 3% with so much loss",
                    highest_level * 40 * pi / std::log(10), law.power),
        "Check its units, which are dB a unit of length. Or bring attenuation_power nearer to 1.");
  }
  for (Relaxation::Process& term : best.terms) term.time /= law.omega;
  return best;
}

}  // namespace overwave
