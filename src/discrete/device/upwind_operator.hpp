#pragma once

#include "discrete/device/device_grid.hpp"

namespace overwave {

/// The dissipation Q of the paper's (22) and (48), on a set of points.
class UpwindOperator {
 public:
  /// W is stored in `band`, and `next` as a time level.
  UpwindOperator(const DeviceGrid& grid, const Region& points, const Band& band)
      : grid_(grid), nodes_(grid.nodes_by_kind(points, band, grid.levels)) {}

  /// The nodes of W that Q W needs.
  static Region reach(const Subdomain& local, const Region& points);

  /// next -= Q W. Unless `corrected` is empty, it is set to W - Q W.
  void subtract(const AnyField& change, const AnyField& next, const AnyField& corrected = {}) const;

 private:
  const DeviceGrid& grid_;
  NodesByKind nodes_;
};

}  // namespace overwave
