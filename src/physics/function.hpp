// The kinds of Function that a case can define, and those that follow from them.
#pragma once

#include <complex>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "core/vec3.hpp"

namespace overwave {

/// A scalar function of position and time: initial data, wall data or an exact solution.
/// Wall data may also depend on the outward unit normal. Safe to call from many threads at once.
/// Evaluation never throws: where the function is undefined it gives NaN, and the caller reports.
class Function {
 public:
  explicit Function(std::string origin) : origin_(std::move(origin)) {}
  virtual ~Function() = default;

  virtual double value(const Vec3& x, const Vec3& normal, double t) const = 0;

  /// Set when value = Re(amplitude e^{-i frequency t}). Zero for a function constant in time.
  virtual std::optional<double> frequency() const = 0;

  /// Meaningful only when `frequency` is set.
  virtual std::complex<double> amplitude(const Vec3& x, const Vec3& normal) const = 0;

  /// The same at many points that are on no wall. A function may take them together, in SIMD lanes.
  virtual void amplitudes(const Vec3* x, int count, std::complex<double>* values) const {
    for (int n = 0; n < count; ++n) values[n] = amplitude(x[n], {});
  }

  /// Where the user defined it, for messages: "hole.toml:31: initial.u".
  const std::string& origin() const { return origin_; }

 private:
  std::string origin_;
};

/// Null stands for zero everywhere.
using FunctionPtr = std::shared_ptr<const Function>;

using Amplitude = std::function<std::complex<double>(const Vec3& x, const Vec3& normal)>;

using Amplitudes = std::function<void(const Vec3* x, int count, std::complex<double>* values)>;

using MovingValue = std::function<double(const Vec3& x, const Vec3& normal, double t)>;

/// Re(amplitude e^{-i frequency t}). `at_many` is a quicker way to the amplitude at many points.
FunctionPtr harmonic_function(Amplitude amplitude, double frequency, std::string origin,
                              Amplitudes at_many = {});

FunctionPtr constant_function(double value, std::string origin);
/// One that is neither harmonic nor constant in time.
FunctionPtr moving_function(MovingValue value, std::string origin);

/// u + weight v, harmonic if both are at one frequency. Either may be null.
FunctionPtr sum_of(const FunctionPtr& u, double weight, const FunctionPtr& v);

/// du/dt, or null if u is constant in time. `duration` is a rough time over which u changes little.
FunctionPtr time_derivative(const FunctionPtr& u, double duration);

/// a u + b du/dn, harmonic if u is. `length` is a rough distance over which u changes little.
FunctionPtr wall_combination(const FunctionPtr& u, double a, double b, double length);

}  // namespace overwave
