#pragma once

#include "stepping/device_grid.hpp"
#include "stepping/medium_advance.hpp"

namespace overwave {

/// The explicit update of a region, in place. On implicit grids it gives the right side.
class Predictor {
 public:
  Predictor(const DeviceGrid& grid, const Region& points);

  /// At those of the points that are in `keeping`, it leaves U(n+1) - U(n-1) in `kept`.
  Predictor(const DeviceGrid& grid, const Region& points, const Region& keeping);

  /// Overwrites `scratch` on curved grids.
  void advance(const Fields& fields) const { advance(fields, grid_.problem.overset.order); }

  /// The same at the grid's order of accuracy or a lower one. Order 2 needs no `scratch`.
  void advance(const Fields& fields, int accuracy) const;

 private:
  const DeviceGrid& grid_;
  MediumAdvance medium_;
  RunsByKind plain_, keeping_;
  RunsByKind around_;  ///< where L2 U is needed
};

}  // namespace overwave
