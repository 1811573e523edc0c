#pragma once

#include <vector>

#include "discrete/device/spatial_operator.hpp"
#include "discrete/device/step_term.hpp"

namespace overwave {

/// The explicit update of the box points that nothing else in a step reads. It can be done at any
/// time, so a rank does it piece by piece whenever it would otherwise wait for a message.
class BulkAdvance {
 public:
  BulkAdvance() = default;
  BulkAdvance(const DeviceGrid& grid, const Region& points);

  /// The levels must stay as they are at these points until `finish`.
  void begin(const TimeLevels& levels);

  /// Returns false if there was no piece left.
  bool advance_piece();

  void finish();

 private:
  std::vector<SpatialOperator> pieces_;
  const TimeLevels* levels_ = nullptr;
  std::size_t next_ = 0;
};

}  // namespace overwave
