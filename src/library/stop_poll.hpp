#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "core/stopwatch.hpp"
#include "parallel/communicator.hpp"

namespace overwave {

/// Lets all ranks stop at the same step when one is asked to, or when time is up. They confer
/// about every 20 ms, however short a step is.
class StopPoll {
 public:
  /// The wall limit counts from now.
  StopPoll(std::optional<double> wall_limit, std::function<bool()> requested,
           const Communicator& world);

  /// The reason to stop, if there is one. Call it before every step. Collective.
  std::optional<std::string> reason_to_stop();

 private:
  std::optional<double> wall_limit_;
  std::function<bool()> requested_;
  Communicator world_;
  Stopwatch watch_;
  double last_poll_ = 0;
  std::int64_t interval_ = 1;
  std::int64_t countdown_ = 1;
};

}  // namespace overwave
