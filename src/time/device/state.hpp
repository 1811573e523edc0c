#pragma once

#include <vector>

#include "discrete/device/step_term.hpp"
#include "time/state_field.hpp"

namespace overwave {

/// All that one step hands to the next.
struct State : TimeLevels {
  /// Lists the two time levels. Whatever else has a memory adds its own fields.
  explicit State(const DeviceGrid& grid);
  State(const State&) = delete;
  State& operator=(const State&) = delete;

  std::vector<StateField> fields;
};

}  // namespace overwave
