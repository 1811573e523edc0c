#pragma once

#include <functional>
#include <optional>
#include <string>

#include "geometry/spacing_error.hpp"
#include "physics/problem.hpp"

namespace overwave {

/// The processor time used so far, which other work on the machine does not lengthen.
double processor_seconds();

/// Looks for the coarsest spacing at which a refused problem builds, and returns a sentence that
/// gives it. `build` throws InputError where it does not. There is no advice if the problem would
/// first outgrow `memory` bytes, or if the search would take far longer than the refusal did.
std::optional<std::string> spacing_advice(const Problem& problem, const SpacingError& error,
                                          double memory, double seconds_to_refuse,
                                          const std::function<void(const Problem&)>& build);

}  // namespace overwave
