#include <algorithm>
#include <cmath>

#include "kernels/kokkos.hpp"
#include "studies/bench/benchmarks.hpp"

namespace overwave::benchmarks {

double time_calls(const Setting& setting, const std::function<void()>& call,
                  const std::function<double()>& clock) {
  constexpr int batches = 4;
  const auto batch = [&](int calls) {
    wait_for(Space());
    setting.world.barrier();
    const double start = clock();
    for (int n = 0; n < calls; ++n) call();
    wait_for(Space());
    return setting.world.max(clock() - start) / calls;
  };
  const auto calls = static_cast<int>(
      std::clamp(std::ceil(setting.seconds / (batches * std::max(batch(2), 1e-7))), 1.0, 1e6));
  double best = batch(calls);
  for (int n = 1; n < batches; ++n) best = std::min(best, batch(calls));
  return best;
}

double time_calls(const Setting& setting, const std::function<void()>& call) {
  const Kokkos::Timer timer;
  return time_calls(setting, call, [&] { return timer.seconds(); });
}

}  // namespace overwave::benchmarks
