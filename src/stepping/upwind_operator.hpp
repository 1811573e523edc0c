#pragma once

#include "stepping/device_grid.hpp"

namespace overwave {

/// The upwind operator D on a set of points.
class UpwindOperator {
 public:
  UpwindOperator(const DeviceGrid& grid, const Region& points);

  /// next -= D change. `change` must be closed round the points.
  void subtract(const AnyField& change, const AnyField& next) const;

  /// The same, and corrected = change - D change.
  void subtract(const AnyField& change, const AnyField& corrected, const AnyField& next) const;

 private:
  const DeviceGrid& grid_;
  RunsByKind points_;
};

}  // namespace overwave
