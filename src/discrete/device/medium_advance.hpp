#pragma once

#include "discrete/device/device_grid.hpp"

namespace overwave {

/// The box points that the plain kernel cannot take: those in absorbing layers, and all of them if
/// the speed varies.
Region medium_points(const Subdomain& local, const Region& among);

/// The part of a `SpatialOperator` that lies on such points.
class MediumAdvance {
 public:
  MediumAdvance(const DeviceGrid& grid, const Region& points, const Band& storage);

  void advance(int order, const AnyField& current, const AnyField& previous,
               double own_share) const;

 private:
  const DeviceGrid& grid_;
  IterationSpace even_, stretched_;
};

}  // namespace overwave
