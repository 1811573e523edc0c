#include "physics/excitation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/weights.hpp"
#include "overwave/error.hpp"
#include "physics/function_formulas.hpp"

namespace overwave {

void Forcing::add(const Forcing& more) {
  products.insert(products.end(), more.products.begin(), more.products.end());
  if (!more.rest) return;
  rest_support = rest ? nullptr : more.rest_support;
  rest = sum_of(rest, 1, more.rest);
}

FunctionPtr Forcing::whole() const {
  FunctionPtr sum = rest;
  for (const Product& term : products) {
    const std::string& origin = term.shape->origin();
    const auto amplitude = [term](const Vec3& x, const Vec3& n) {
      return term.shape->value(x, n, 0) * term.signal->amplitude(x, n);
    };
    const auto value = [term](const Vec3& x, const Vec3& n, double t) {
      return term.shape->value(x, n, 0) * term.signal->value(x, n, t);
    };
    const std::optional<double> omega = term.signal->frequency();
    const FunctionPtr product =
        omega ? harmonic_function(amplitude, *omega, origin) : moving_function(value, origin);
    sum = sum_of(sum, 1,
                 with_formula(product, shape_formula(term.shape) * signal_formula(term.signal)));
  }
  return sum;
}

Forcing harmonic_forcing(const FunctionPtr& function) {
  Forcing forcing;
  if (!function) return forcing;
  for (const std::complex<double> phase : {std::complex(1.0, 0.0), std::complex(0.0, 1.0)}) {
    const auto part = [=](const Vec3& x, const Vec3& n) {
      return (function->amplitude(x, n) * std::conj(phase)).real();
    };
    forcing.products.push_back(
        {harmonic_function(part, 0, function->origin()),
         harmonic_signal(phase, *function->frequency(), function->origin())});
  }
  return forcing;
}

namespace {

double continued_value(const Function& signal, double t, double end) {
  const double value = value_at(signal, t);
  return std::isfinite(value) ? value : value_at(signal, std::clamp(t, 0.0, end));
}

}  // namespace

double checked_value(const Function& signal, double t, double end) {
  if (const double value = continued_value(signal, t, end); std::isfinite(value)) return value;
  t = std::clamp(t, 0.0, end);
  throw InputError(signal.origin(), fmt::format("the value is not finite at t = {:.6g}", t),
                   "Make it defined from t = 0 to time.end.");
}

double rate_in(const SignalWindow& window, double step) {
  constexpr int reach = std::tuple_size_v<SignalWindow> / 2;
  constexpr auto weights = centred_weights<2 * reach>(1);
  double rate = 0;
  for (int by = 1; by <= reach; ++by)
    rate += weights.of[by] * (window[reach + by] - window[reach - by]) / step;
  return rate;
}

FunctionPtr signal_rate(const PointSource& source, double step, double end) {
  const auto rate = [=](const Vec3& /*x*/, const Vec3& /*normal*/, double middle) {
    SignalWindow window{};
    for (std::size_t n = 0; n < window.size(); ++n) {
      const double t = middle + (static_cast<double>(n) - (window.size() - 1) / 2.0) * step;
      if (t > -step / 2)
        window[n] = source.rise(t) * continued_value(*source.signal.function, t, end);
    }
    return rate_in(window, step);
  };
  return moving_function(rate, source.signal.function->origin());
}

FunctionPtr harmonic_signal(std::complex<double> amplitude, double omega, std::string origin) {
  const auto everywhere = [=](const Vec3&, const Vec3&) { return amplitude; };
  return with_formula(harmonic_function(everywhere, omega, std::move(origin)),
                      harmonic_formula(amplitude.real(), amplitude.imag(), omega));
}

}  // namespace overwave
