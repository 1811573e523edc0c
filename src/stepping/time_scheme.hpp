// The weights in time of the scheme on one grid:
//   (I - alpha2 dt^2 L + alpha4 dt^4 L^2) d2U = (dt^2 L + fourth dt^4 L^2 - shift) U + forcing.
#pragma once

#include "stepping/problem.hpp"

namespace overwave {

/// The last step ends at time.end, whatever the rounding.
double time_of_step(const Problem& problem, std::int64_t step);

/// Whether a step has the terms in dt^4. WaveHoltz does without them.
bool fourth_order_in_time(const Problem& problem);

/// 1/12 - alpha2, or zero without those terms.
double fourth_weight(const Problem& problem, int grid);

/// How far the time of the data moves in a step: dt, but for WaveHoltz.
double data_step(const Problem& problem);

/// WaveHoltz takes N steps a period, of dt = (2 / omega) sin(pi / N), so that d2U is exactly
/// -(omega dt)^2 U. An implicit step then weighs L by this factor, 1 - alpha2 (omega dt)^2. So its
/// forcing takes the same factor, and a shift gives it to omega^2. It is 1 in any other run.
double harmonic_factor(const Problem& problem, bool implicit);
double harmonic_shift(const Problem& problem);

/// Turns a plan for one period into that of WaveHoltz. Does nothing to any other.
/// Throws InputError if an explicit grid would be unstable.
void plan_harmonic_steps(Problem& problem);

}  // namespace overwave
