#pragma once

#include "stepping/device_grid.hpp"

namespace overwave {

/// The explicit update of the box points that the plain kernel cannot take: those in absorbing
/// layers, and all of them if the speed varies.
class MediumAdvance {
 public:
  /// At those of the points that are in `keeping`, it leaves U(n+1) - U(n-1) in `kept`.
  MediumAdvance(const DeviceGrid& grid, const Region& among, const Region& keeping);

  const Region& points() const { return points_; }

  void advance(const Fields& fields, int accuracy) const;

 private:
  const DeviceGrid& grid_;
  Region points_;
  Runs even_, stretched_, keeping_;
};

}  // namespace overwave
