#pragma once

#include <string>

#include "discrete/discretisation.hpp"

namespace overwave {

/// What to change in a case whose growing mode is largest on this grid, and has this angular
/// frequency.
std::string remedy_for_growth(const Discretisation& discrete, int grid, double frequency);

}  // namespace overwave
