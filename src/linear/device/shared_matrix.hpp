#pragma once

#include <optional>

#include "kernels/device_rows.hpp"
#include "linear/shared_rows.hpp"
#include "parallel/device/device_exchange.hpp"

namespace overwave {

/// Shared rows on the device.
class SharedMatrix {
 public:
  /// Collective.
  SharedMatrix(const std::string& label, const SharedRows& rows);

  /// The length of a vector that it multiplies: own entries, foreign ones, and those to send.
  int room() const { return first_sent_ + static_cast<int>(sent_.size()); }

  /// Fetches the foreign entries of x, and returns the rows to multiply it by. Collective.
  RowViews ready_for(const Space& space, Field x);

 private:
  DeviceRows rows_;
  Array<int> sent_;
  int first_received_, first_sent_;
  std::optional<DeviceExchange> exchange_;
};

}  // namespace overwave
