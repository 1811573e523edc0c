#include "physics/incident_wave.hpp"

#include <cmath>

#include "core/weights.hpp"
#include "physics/functions.hpp"

namespace overwave {
namespace {

/// Rises from 0 to 1 over `duration`, with every derivative continuous.
FunctionPtr switched_on(const FunctionPtr& function, double duration) {
  if (duration == 0) return function;
  const auto value = [=](const Vec3& x, const Vec3& n, double t) {
    const double s = t / duration;
    if (s <= 0) return 0.0;
    return function->value(x, n, t) / (s < 1 ? 1 + std::exp(1 / s - 1 / (1 - s)) : 1);
  };
  return moving_function(value, function->origin());
}

double delay_at(const IncidentWave& wave, const Vec3& x) {
  return dot(wave.direction, x - wave.start) / wave.speed;
}

double pulse(const IncidentWave& wave, double t) {
  return t < 0 ? 0 : value_at(*wave.signal.function, t);
}

/// The first or second derivative of the pulse, to fourth order in an eighth of a cell.
double pulse_derivative(const IncidentWave& wave, double t, int order) {
  const double h = wave.cell / (8 * wave.speed);
  double sum = 0;
  for (int n = -2; n <= 2; ++n) sum += centred_weight(4, order, n) * pulse(wave, t + n * h);
  return sum / std::pow(h, order);
}

std::complex<double> phasor(const IncidentWave& wave, const Vec3& x) {
  const Function& signal = *wave.signal.function;
  return signal.amplitude({}, {}) * std::polar(1.0, *signal.frequency() * delay_at(wave, x));
}

}  // namespace

FunctionPtr IncidentWave::on_wall(double a, double b) const {
  const IncidentWave wave = *this;
  if (const std::optional<double> omega = signal.function->frequency()) {
    const auto amplitude = [=](const Vec3& x, const Vec3& n) {
      return std::complex(a, b * *omega / wave.speed * dot(wave.direction, n)) * phasor(wave, x);
    };
    return switched_on(harmonic_function(amplitude, *omega, origin), ramp);
  }
  const auto value = [=](const Vec3& x, const Vec3& n, double t) {
    const double local = t - delay_at(wave, x);
    const double slope = b * dot(wave.direction, n) / wave.speed;
    return (a == 0 ? 0 : a * pulse(wave, local)) -
           (slope == 0 ? 0 : slope * pulse_derivative(wave, local, 1));
  };
  return moving_function(value, signal.function->origin());
}

Forcing IncidentWave::contrast_forcing(const FunctionPtr& c) const {
  if (!c) return {};
  const IncidentWave wave = *this;
  const auto contrast = [=](const Vec3& x, const Vec3& n) {
    return std::pow(c->value(x, n, 0) / wave.speed, 2) - 1;
  };
  if (const std::optional<double> omega = signal.function->frequency()) {
    const auto amplitude = [=](const Vec3& x, const Vec3& n) {
      return -*omega * *omega * contrast(x, n) * phasor(wave, x);
    };
    Forcing forcing = harmonic_forcing(harmonic_function(amplitude, *omega, origin));
    for (Product& term : forcing.products) term.signal = switched_on(term.signal, ramp);
    return forcing;
  }
  const auto value = [=](const Vec3& x, const Vec3& n, double t) {
    const double bend = pulse_derivative(wave, t - delay_at(wave, x), 2);
    return bend == 0 ? 0 : contrast(x, n) * bend;
  };
  return {{},
          moving_function(value, signal.function->origin()),
          harmonic_function(contrast, 0, c->origin())};
}

}  // namespace overwave
