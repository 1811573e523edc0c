#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "physics/function_formulas.hpp"

namespace overwave {
namespace {

/// f'(0) to about ten digits, for real or complex f. `step` is a guess at the scale on which f
/// varies; it may be a million times too long, at the price of more evaluations (8 to 12
/// otherwise).
///
/// Centred differences at shrinking steps are extrapolated to step zero (Ridders' method).
template <class F>
auto derivative_at_zero(const F& f, double step) {
  using Value = decltype(f(0.0));
  constexpr double shrink = 2.718281828459045;  // irrational, so that no period fits every step
  constexpr int max_levels = 24;
  constexpr int columns = 5;
  constexpr double tolerance = 1e-10;
  constexpr double rounding = 4 * std::numeric_limits<double>::epsilon();

  double noise = 0;  // the rounding error of the latest difference
  const auto difference = [&](double h) {
    const Value ahead = f(h);
    const Value behind = f(-h);
    noise = rounding * std::max(std::abs(ahead), std::abs(behind)) / h;
    return (ahead - behind) / (2 * h);
  };
  // Long steps can all jump over a narrow pulse and agree on a wrong slope. A short one cannot.
  const double short_step = 1e-5 * step;
  const Value rough = difference(short_step);
  const double rough_error = 0.1 * std::abs(rough) + 1e3 * noise;
  // Where f cancels within itself, the short step may give only noise. Two more tell.
  const double most_scatter = 1e7 * noise;
  std::optional<double> scatter;
  const auto is_plausible = [&](const Value& slope) {
    const double excess = std::abs(slope - rough) - rough_error - 1e3 * noise;
    if (!(excess > 0)) return true;
    if (excess > most_scatter) return false;
    const auto change = [&](double h) { return std::abs((f(h) - f(-h)) / (2 * h) - rough); };
    if (!scatter) scatter = std::max(change(0.9 * short_step), change(0.7 * short_step));
    return excess < 30 * *scatter;
  };

  std::array<Value, columns> row{};
  Value best = rough;
  double best_error = std::numeric_limits<double>::infinity();
  for (int level = 0; level < max_levels; ++level, step /= shrink) {
    const std::array<Value, columns> above = row;
    const int last = std::min(level, columns - 1);
    row[0] = difference(step);
    double ratio = 1;
    for (int k = 1; k <= last; ++k) {
      ratio *= shrink * shrink;
      row[k] = row[k - 1] + (row[k - 1] - above[k - 1]) / (ratio - 1);
    }
    if (level < 2) continue;
    if (step > short_step && !is_plausible(row[last])) continue;
    const double error = std::abs(row[last] - above[last - 1]);
    if (error + noise < best_error) {
      best = row[last];
      best_error = error + noise;
    } else if (error < 1e5 * noise) {
      break;  // cancellation inside f can make it far noisier than its size suggests
    }
    // Shorter steps only add noise once that is as large as the least error so far.
    if (error <= tolerance * std::abs(row[last]) || shrink * noise >= best_error) break;
  }
  if (best_error > 1e-3 * std::abs(best)) {
    // Differences across a jump grow without end. The slope is then that on either side of it.
    const Value ahead = (f(2 * short_step) - f(short_step)) / short_step;
    const Value behind = (f(-short_step) - f(-2 * short_step)) / short_step;
    if (std::abs(best) > 4 * (std::abs(ahead) + std::abs(behind))) best = (ahead + behind) / 2.0;
  }
  return best;
}

class HarmonicFunction final : public Function {
 public:
  HarmonicFunction(Amplitude amplitude, double frequency, std::string origin, Amplitudes at_many)
      : Function(std::move(origin)),
        amplitude_(std::move(amplitude)),
        at_many_(std::move(at_many)),
        frequency_(frequency) {}

  double value(const Vec3& x, const Vec3& normal, double t) const override {
    const std::complex<double> a = amplitude_(x, normal);
    const double phase = frequency_ * t;
    return phase == 0 ? a.real() : a.real() * std::cos(phase) + a.imag() * std::sin(phase);
  }
  std::optional<double> frequency() const override { return frequency_; }
  std::complex<double> amplitude(const Vec3& x, const Vec3& normal) const override {
    return amplitude_(x, normal);
  }
  void amplitudes(const Vec3* x, int count, std::complex<double>* values) const override {
    at_many_ ? at_many_(x, count, values) : Function::amplitudes(x, count, values);
  }

 private:
  Amplitude amplitude_;
  Amplitudes at_many_;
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

/// Of the scale on which a formula varies: how far to either side of a kink its slope is taken.
constexpr double kink_nudge = 1e-7;

/// The same as `combine`, for a formula.
std::optional<Formula> combined_formula(const Formula& f, double a, double b, double length) {
  if (b == 0) return a * f;
  const auto [nx, ny, nz] = vector_variable(Variable::nx);
  const std::optional<Formula> slope =
      derivative(f, {{Variable::x, nx}, {Variable::y, ny}, {Variable::z, nz}}, kink_nudge * length);
  if (!slope) return std::nullopt;
  return a == 0 ? b * *slope : a * f + b * *slope;
}

}  // namespace

FunctionPtr harmonic_function(Amplitude amplitude, double frequency, std::string origin,
                              Amplitudes at_many) {
  return std::make_shared<HarmonicFunction>(std::move(amplitude), frequency, std::move(origin),
                                            std::move(at_many));
}

FunctionPtr constant_function(double value, std::string origin) {
  const auto everywhere = [value](const Vec3&, const Vec3&) { return value; };
  return with_formula(harmonic_function(everywhere, 0, std::move(origin)), Formula(value));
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
  const Formula formula = u ? formula_of(u) + weight * formula_of(v) : weight * formula_of(v);
  // Two ways to the same frequency may round differently.
  if (omega && other && std::abs(*omega - *other) <= 1e-14 * *omega) {
    const auto amplitude = [=](const Vec3& x, const Vec3& n) {
      return (u ? u->amplitude(x, n) : 0) + weight * v->amplitude(x, n);
    };
    return with_formula(harmonic_function(amplitude, *other, origin), formula);
  }
  const auto value = [=](const Vec3& x, const Vec3& n, double t) {
    return (u ? u->value(x, n, t) : 0) + weight * v->value(x, n, t);
  };
  return with_formula(moving_function(value, origin), formula);
}

FunctionPtr time_derivative(const FunctionPtr& u, double duration) {
  if (!u || u->frequency() == 0.0) return nullptr;
  const std::string origin = u->origin() + " (its time derivative)";
  const auto formula = derivative(formula_of(u), {{Variable::t, 1}}, kink_nudge * duration);
  if (const std::optional<double> omega = u->frequency()) {
    const std::complex<double> factor(0, -*omega);
    const auto amplitude = [=](const Vec3& x, const Vec3& n) {
      return factor * u->amplitude(x, n);
    };
    return with_formula(harmonic_function(amplitude, *omega, origin), formula);
  }
  const auto rate = [=](const Vec3& x, const Vec3& n, double t) {
    return derivative_at_zero([&](double s) { return u->value(x, n, t + s); }, duration);
  };
  return with_formula(moving_function(rate, origin), formula);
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
  return with_formula(moving_function(data, u->origin()),
                      combined_formula(formula_of(u), a, b, length));
}

}  // namespace overwave
