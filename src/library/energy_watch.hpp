#pragma once

#include <optional>
#include <string>
#include <vector>

#include "time/stepper.hpp"

namespace overwave {

/// No wall has data, so the true solution keeps its energy.
bool is_unforced(const Discretisation& discrete);

/// Absorbing layers hand a trace of what they took back to the domain. Its energy may then rise
/// again, though not to where it has been.
bool may_be_an_echo(const Discretisation& discrete, const std::vector<Diagnostics>& history);

/// A warning if the energy rose all through the later half of a history, by a fifth or more.
/// Its wobble, and the rounding errors of a field at rest, give none.
std::optional<std::string> rising_energy(const std::vector<Diagnostics>& history, double dt);

}  // namespace overwave
