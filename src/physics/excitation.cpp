#include "physics/excitation.hpp"

#include "physics/functions.hpp"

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
    sum = sum_of(
        sum, 1,
        omega ? harmonic_function(amplitude, *omega, origin) : moving_function(value, origin));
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

}  // namespace overwave
