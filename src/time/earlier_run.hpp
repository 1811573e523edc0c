#pragma once

#include <optional>
#include <set>
#include <string>

#include "geometry/grid_spec.hpp"

namespace overwave {

/// The choices that a restart takes over from its checkpoint, since its fields depend on them.
struct EarlierRun {
  std::optional<double> dt;  ///< unset for WaveHoltz, whose step follows from its period
  std::set<std::string> implicit_grids;
  GridRules grid_rules = GridRules::current;
};

}  // namespace overwave
