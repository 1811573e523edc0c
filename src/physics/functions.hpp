// The kinds of Function that a case can define, and those that follow from them.
#pragma once

#include <complex>
#include <functional>
#include <string>

#include "physics/function.hpp"

namespace overwave {

using Amplitude = std::function<std::complex<double>(const Vec3& x, const Vec3& normal)>;

using MovingValue = std::function<double(const Vec3& x, const Vec3& normal, double t)>;

/// Re(amplitude e^{-i frequency t}).
FunctionPtr harmonic_function(Amplitude amplitude, double frequency, std::string origin);

/// One that is neither harmonic nor constant in time.
FunctionPtr moving_function(MovingValue value, std::string origin);

/// u + weight v, harmonic if both are at one frequency. Either may be null.
FunctionPtr sum_of(const FunctionPtr& u, double weight, const FunctionPtr& v);

/// du/dt, or null if u is constant in time. `duration` is a rough time over which u changes little.
FunctionPtr time_derivative(const FunctionPtr& u, double duration);

/// a u + b du/dn, harmonic if u is. `length` is a rough distance over which u changes little.
FunctionPtr wall_combination(const FunctionPtr& u, double a, double b, double length);

}  // namespace overwave
