#include "physics/functions.hpp"

#include <cmath>
#include <utility>

#include "physics/derivative.hpp"

namespace overwave {
namespace {

class HarmonicFunction final : public Function {
 public:
  HarmonicFunction(Amplitude amplitude, double frequency, std::string origin)
      : Function(std::move(origin)), amplitude_(std::move(amplitude)), frequency_(frequency) {}

  double value(const Vec3& x, const Vec3& normal, double t) const override {
    const std::complex<double> a = amplitude_(x, normal);
    const double phase = frequency_ * t;
    return phase == 0 ? a.real() : a.real() * std::cos(phase) + a.imag() * std::sin(phase);
  }
  std::optional<double> frequency() const override { return frequency_; }
  std::complex<double> amplitude(const Vec3& x, const Vec3& normal) const override {
    return amplitude_(x, normal);
  }

 private:
  Amplitude amplitude_;
  double frequency_;
};

class MovingFunction final : public Function {
 public:
  MovingFunction(MovingValue value, std::string origin)
      : Function(std::move(origin)), value_(std::move(value)) {}

  double value(const Vec3& x, const Vec3& normal, double t) const override {
    return value_(x, normal, t);
  }
  std::optional<double> frequency() const override { return std::nullopt; }
  std::complex<double> amplitude(const Vec3& /*x*/, const Vec3& /*normal*/) const override {
    return std::nan("");
  }

 private:
  MovingValue value_;
};

/// a f + b df/dn at x, for a real or complex function f of position.
template <class F>
auto combine(const F& f, double a, double b, const Vec3& x, const Vec3& normal, double length) {
  decltype(f(x)) sum = 0;
  if (a != 0) sum += a * f(x);
  if (b != 0) sum += b * derivative_at_zero([&](double s) { return f(x + s * normal); }, length);
  return sum;
}

}  // namespace

FunctionPtr harmonic_function(Amplitude amplitude, double frequency, std::string origin) {
  return std::make_shared<HarmonicFunction>(std::move(amplitude), frequency, std::move(origin));
}

FunctionPtr moving_function(MovingValue value, std::string origin) {
  return std::make_shared<MovingFunction>(std::move(value), std::move(origin));
}

FunctionPtr sum_of(const FunctionPtr& u, double weight, const FunctionPtr& v) {
  if (!v) return u;
  if (!u && weight == 1) return v;
  const std::string& origin = (u ? u : v)->origin();
  const std::optional<double> omega = v->frequency();
  const std::optional<double> other = u ? u->frequency() : omega;
  // Two ways to the same frequency may round differently.
  if (omega && other && std::abs(*omega - *other) <= 1e-14 * *omega) {
    const auto amplitude = [=](const Vec3& x, const Vec3& n) {
      return (u ? u->amplitude(x, n) : 0) + weight * v->amplitude(x, n);
    };
    return harmonic_function(amplitude, *other, origin);
  }
  const auto value = [=](const Vec3& x, const Vec3& n, double t) {
    return (u ? u->value(x, n, t) : 0) + weight * v->value(x, n, t);
  };
  return moving_function(value, origin);
}

FunctionPtr time_derivative(const FunctionPtr& u, double duration) {
  if (!u || u->frequency() == 0.0) return nullptr;
  const std::string origin = u->origin() + " (its time derivative)";
  if (const std::optional<double> omega = u->frequency()) {
    const std::complex<double> factor(0, -*omega);
    const auto amplitude = [=](const Vec3& x, const Vec3& n) {
      return factor * u->amplitude(x, n);
    };
    return harmonic_function(amplitude, *omega, origin);
  }
  const auto rate = [=](const Vec3& x, const Vec3& n, double t) {
    return derivative_at_zero([&](double s) { return u->value(x, n, t + s); }, duration);
  };
  return moving_function(rate, origin);
}

FunctionPtr wall_combination(const FunctionPtr& u, double a, double b, double length) {
  if (!u || (a == 1 && b == 0)) return u;
  if (const std::optional<double> omega = u->frequency()) {
    const auto amplitude = [=](const Vec3& x, const Vec3& n) {
      return combine([&](const Vec3& y) { return u->amplitude(y, n); }, a, b, x, n, length);
    };
    return harmonic_function(amplitude, *omega, u->origin());
  }
  const auto data = [=](const Vec3& x, const Vec3& n, double t) {
    return combine([&](const Vec3& y) { return u->value(y, n, t); }, a, b, x, n, length);
  };
  return moving_function(data, u->origin());
}

}  // namespace overwave
