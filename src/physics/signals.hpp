// Functions of time alone.
#pragma once

#include <complex>
#include <string>

#include "physics/function.hpp"

namespace overwave {

struct Signal {
  FunctionPtr function;
  std::string file;  ///< of its samples, if any: a path that opens from the working directory
};

inline double value_at(const Function& signal, double t) { return signal.value({}, {}, t); }

/// The same for a run that ends at `end`. A signal need not be defined outside the run, where it
/// serves only to take differences. Throws InputError if it is not finite inside.
double checked_value(const Function& signal, double t, double end);

/// Re(amplitude e^{-i omega t}).
FunctionPtr harmonic_signal(std::complex<double> amplitude, double omega, std::string origin);

/// (1 - 2 a^2) exp(-a^2) with a = pi frequency (t - delay).
FunctionPtr ricker_wavelet(double frequency, double delay, std::string origin);

/// Reads a table of times and values. Between them the signal is a polynomial through the six
/// nearest, and outside them zero. Throws InputError.
FunctionPtr sampled_signal(const std::string& path, std::string origin);

}  // namespace overwave
