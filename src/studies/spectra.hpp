#pragma once

// Fourier transforms of signals that are sampled at every step, and the signal that drives a run.

#include "discrete/discretisation.hpp"
#include "studies/dense.hpp"

namespace overwave {

/// The integral of u e^{i omega t}, by the trapezoid rule, for each of `columns` signals that lie
/// side by side. Rows are dt apart, and one in every `stride` is taken.
std::vector<Complex> transforms_of(const Vector& rows, std::size_t columns, double dt, double omega,
                                   int stride = 1);

/// Throws InputError if the slowest waves of a frequency, in cycles a unit of time, have under
/// three points or steps.
void refuse_uncarried(const Discretisation& discrete, double frequency, const std::string& origin);

/// A warning if they have too few to be accurate.
std::optional<std::string> coarse_frequency(const Discretisation& discrete, double frequency,
                                            const std::string& origin);

struct Drive {
  std::string origin;
  Vector samples;  ///< at every step
};

/// The incident wave, or else the first source, the forcing or the data of a wall, where that is
/// strongest. None if only initial data moves the field.
std::optional<Drive> driving_signal(const Discretisation& discrete);

/// The most steps between samples that leave the transforms of the run's signals as they are, so
/// that nothing aliases.
int transform_stride(const Discretisation& discrete, const Drive& drive, const Vector& omegas);

}  // namespace overwave
