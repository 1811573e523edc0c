#pragma once

#include <optional>
#include <string>
#include <vector>

#include "stepping/stepper.hpp"

namespace overwave {

/// No wall has data, so the true solution keeps its energy.
bool is_unforced(const Problem& problem);

/// A warning if the energy rose all through the later half of a history, by a fifth or more.
/// Its wobble, and the rounding errors of a field at rest, give none.
std::optional<std::string> rising_energy(const std::vector<Diagnostics>& history, double dt);

}  // namespace overwave
