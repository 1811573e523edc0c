#include "case/functions.hpp"

#include <cmath>
#include <utility>

#include "case/derivative.hpp"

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

template <class Formula>
class GeneralFunction final : public Function {
 public:
  GeneralFunction(Formula formula, std::string origin)
      : Function(std::move(origin)), formula_(std::move(formula)) {}

  double value(const Vec3& x, const Vec3& normal, double t) const override {
    return formula_(x, normal, t);
  }
  std::optional<double> frequency() const override { return std::nullopt; }
  std::complex<double> amplitude(const Vec3& /*x*/, const Vec3& /*normal*/) const override {
    return std::nan("");
  }

 private:
  Formula formula_;
};

template <class Formula>
FunctionPtr general_function(Formula formula, std::string origin) {
  return std::make_shared<GeneralFunction<Formula>>(std::move(formula), std::move(origin));
}

/// a f + b df/dn at x, for a real or complex function f of position.
template <class F>
auto combine(const F& f, double a, double b, const Vec3& x, const Vec3& normal, double length) {
  decltype(f(x)) sum = 0;
  if (a != 0) sum += a * f(x);
  if (b != 0) sum += b * derivative_at_zero([&](double s) { return f(x + s * normal); }, length);
  return sum;
}

}  // namespace

FunctionPtr expression_function(Expression expression, std::string origin) {
  const bool moves = expression.depends_on_time();
  auto formula = [f = std::move(expression)](const Vec3& x, const Vec3& n, double t = 0) {
    return f({x[0], x[1], x[2], t, n[0], n[1], n[2]});
  };
  if (moves) return general_function(std::move(formula), std::move(origin));
  return harmonic_function(std::move(formula), 0, std::move(origin));
}

FunctionPtr harmonic_function(Amplitude amplitude, double frequency, std::string origin) {
  return std::make_shared<HarmonicFunction>(std::move(amplitude), frequency, std::move(origin));
}

FunctionPtr moving_function(MovingValue value, std::string origin) {
  return general_function(std::move(value), std::move(origin));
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
  return general_function(value, origin);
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
  return general_function(rate, origin);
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
  return general_function(data, u->origin());
}

}  // namespace overwave
