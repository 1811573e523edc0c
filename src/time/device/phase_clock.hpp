#pragma once

#include <array>
#include <cstdlib>
#include <string>
#include <utility>
#include <vector>

#include "kernels/kokkos.hpp"

namespace overwave {

/// Shares the time of the steps among their phases, each of which is also a profiling region.
/// Kernels on a GPU run behind the host, so the shares are true there only if OVERWAVE_TIME_PHASES
/// is set, which waits for each phase.
class PhaseClock {
 public:
  enum Phase { wall_data, advance, implicit, upwind, closure, checks, phases };

  explicit PhaseClock(const Space& space) : space_(space) {}

  void wait_for_phases() { wait_ = true; }

  /// Calls work() as part of a phase.
  template <class Work>
  void time(Phase phase, const Work& work) {
    const ProfilingRegion region(names_[phase]);
    const Kokkos::Timer timer;
    work();
    if (wait_) wait_for(space_);
    seconds_[phase] += timer.seconds();
  }

  std::vector<std::pair<std::string, double>> seconds() const {
    std::vector<std::pair<std::string, double>> named;
    for (int phase = 0; phase < phases; ++phase) named.emplace_back(names_[phase], seconds_[phase]);
    return named;
  }

 private:
  Space space_;
  bool wait_ = std::getenv("OVERWAVE_TIME_PHASES") != nullptr;
  std::array<std::string, phases> names_{"wall_data", "advance", "implicit",
                                         "upwind",    "closure", "checks"};
  std::array<double, phases> seconds_{};
};

}  // namespace overwave
