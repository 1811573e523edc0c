// How far set-up has come, for a caller that wants to show it.
#pragma once

#include <optional>
#include <string>

namespace overwave {

struct SetupProgress {
  std::string stage;   ///< such as "cutting holes and finding donors"
  double seconds = 0;  ///< since this set-up began
};

/// What set-up is doing in this process, or nothing if none is under way. Set-up keeps its own
/// thread busy, so ask from another. Not collective.
std::optional<SetupProgress> setup_progress();

}  // namespace overwave
