#pragma once

#include "overwave/run.hpp"

namespace overwave {

/// A case for `modes` needs no [time] table if it is read with this override.
inline constexpr const char* any_end = "time.end=1";

/// Finds the `count` natural frequencies that are nearest to the angular frequency `near`, and
/// their shapes. They are in `Summary::modes`. Collective, and throws as `run` does.
Summary modes(const Case& wave_case, int count, double near = 0, const RunOptions& options = {});

}  // namespace overwave
