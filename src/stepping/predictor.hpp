#pragma once

#include "stepping/device_grid.hpp"

namespace overwave {

/// The explicit update of a region, in place. On implicit grids it gives the right side.
class Predictor {
 public:
  Predictor(const DeviceGrid& grid, const Region& points);

  /// Overwrites `scratch` on curved grids.
  void advance(ConstField current, Field previous, Field scratch) const;

 private:
  const DeviceGrid& grid_;
  RunsByKind points_;
  RunsByKind around_;  ///< where L2 U is needed
};

}  // namespace overwave
