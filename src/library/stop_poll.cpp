#include "library/stop_poll.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

namespace overwave {

StopPoll::StopPoll(std::optional<double> wall_limit, std::function<bool()> requested,
                   const Communicator& world)
    : wall_limit_(wall_limit), requested_(std::move(requested)), world_(world) {}

std::optional<std::string> StopPoll::reason_to_stop() {
  if (--countdown_ > 0) return {};
  std::array<double, 2> agreed{requested_ && requested_() ? 1.0 : 0.0, watch_.seconds()};
  world_.max(agreed.data(), agreed.size());
  const auto [requests, now] = agreed;

  // Every rank works from the agreed time, so all count down to the same step.
  constexpr double period = 0.02;
  const double growth = period / std::max(now - last_poll_, period / 2);
  interval_ =
      std::max<std::int64_t>(1, static_cast<std::int64_t>(growth * static_cast<double>(interval_)));
  countdown_ = interval_;
  last_poll_ = now;

  if (requests > 0) return "asked to stop";
  if (wall_limit_ && now >= *wall_limit_)
    return fmt::format("time.wall_limit of {} s reached", *wall_limit_);
  return {};
}

}  // namespace overwave
