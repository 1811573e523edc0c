#pragma once

#include <string>

#include "stepping/problem.hpp"

namespace overwave {

/// What to change in a case whose growing mode is largest on this grid, and has this angular
/// frequency.
std::string remedy_for_growth(const Problem& problem, int grid, double frequency);

}  // namespace overwave
