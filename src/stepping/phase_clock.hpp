#pragma once

#include <array>
#include <cstdlib>
#include <string>
#include <utility>
#include <vector>

#include "kernels/kokkos.hpp"

namespace overwave {

/// Shares the time of the steps among their phases. Kernels on a GPU run behind the host, so the
/// shares are true there only if OVERWAVE_TIME_PHASES is set, which waits for each phase.
class PhaseClock {
 public:
  enum Phase { wall_data, advance, implicit, upwind, closure, checks, phases };

  void wait_for_phases() { wait_ = true; }

  void start() { timer_.reset(); }

  /// Gives the time since the last call to a phase.
  void charge(Phase phase) {
    if (wait_) wait_for(Space());
    seconds_[phase] += timer_.seconds();
    timer_.reset();
  }

  std::vector<std::pair<std::string, double>> seconds() const {
    return {{"wall_data", seconds_[wall_data]}, {"advance", seconds_[advance]},
            {"implicit", seconds_[implicit]},   {"upwind", seconds_[upwind]},
            {"closure", seconds_[closure]},     {"checks", seconds_[checks]}};
  }

 private:
  bool wait_ = std::getenv("OVERWAVE_TIME_PHASES") != nullptr;
  Kokkos::Timer timer_;
  std::array<double, phases> seconds_{};
};

}  // namespace overwave
