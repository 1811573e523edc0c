#pragma once

#include "discrete/block_rows.hpp"
#include "discrete/device/constraints.hpp"

namespace overwave {

/// One pass of discrete/block_rows.hpp on the device.
class BlockDamping {
 public:
  /// W is stored in `band`. Not collective.
  BlockDamping(const ConstraintBuilder& builder, BlockRows rows, const Band& band);

  /// Takes the loss from W and from U(n+1). All ranks take part.
  void subtract(const AnyField& change, const AnyField& next);

 private:
  const Space& space_;
  DeviceRows means_, losses_, spreads_;
  Array<int> loss_places_, change_slots_, next_slots_;
  Array<double> values_;
  DeviceExchange exchange_;
  int first_sent_, first_received_;
};

}  // namespace overwave
