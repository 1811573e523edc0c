#pragma once

#include "stepping/device_grid.hpp"

namespace overwave {

/// The term -G (U(n) - U(n-1)) of a step in the absorbing layers.
class LayerDamping {
 public:
  explicit LayerDamping(const DeviceGrid& grid);

  /// The nodes at which both levels must be known.
  const Region& reach() const { return reach_; }

  /// Puts the term into `previous`, ahead of the explicit update, and overwrites `scratch`.
  /// `stiff` are the fields that implicit grids step on, which may be a copy.
  void add_to_right_side(const Fields& fields, const Fields& stiff) const;

 private:
  const DeviceGrid& grid_;
  Region reach_;
  Runs points_, read_, implicit_;
};

}  // namespace overwave
