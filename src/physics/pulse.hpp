// Signals that last for a known time: wavelets, and tables from files.
#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "physics/function_formulas.hpp"

namespace overwave {

class Pulse final : public FormulaFunction {
 public:
  /// The integral of the signal's square has 1% of its value before `start`, and 1% after `end`.
  struct Duration {
    double start, end;
  };

  Pulse(std::function<double(double)> shape, Duration duration, bool has_corners,
        std::string origin, std::optional<Formula> known = {})
      : FormulaFunction(std::move(origin), std::move(known)),
        shape_(std::move(shape)),
        duration_(duration),
        has_corners_(has_corners) {}

  double value(const Vec3& /*x*/, const Vec3& /*normal*/, double t) const override {
    return shape_(t);
  }
  std::optional<double> frequency() const override { return std::nullopt; }
  std::complex<double> amplitude(const Vec3& /*x*/, const Vec3& /*normal*/) const override {
    return std::nan("");
  }

  const Duration& duration() const { return duration_; }

  /// Whether its slope jumps, so that it has no second derivative.
  bool has_corners() const { return has_corners_; }

 private:
  std::function<double(double)> shape_;
  Duration duration_;
  bool has_corners_;
};

/// Null if the signal is of another kind.
inline const Pulse* as_pulse(const FunctionPtr& signal) {
  return dynamic_cast<const Pulse*>(signal.get());
}

/// amplitude (1 - 2 a^2) exp(-a^2), with a = pi frequency (t - delay).
FunctionPtr ricker_wavelet(double amplitude, double frequency, double delay, std::string origin);

/// The signal through some samples, whose times rise.
FunctionPtr pulse_through(std::vector<double> times, std::vector<double> values, double amplitude,
                          std::string origin);

/// Reads a WAV file or a table of times and values, which `amplitude` multiplies. Throws
/// InputError.
FunctionPtr sampled_signal(double amplitude, const std::string& path, std::string origin);

}  // namespace overwave
