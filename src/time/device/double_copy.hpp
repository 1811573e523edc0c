#pragma once

#include "discrete/device/constraints.hpp"
#include "discrete/device/spatial_operator.hpp"
#include "discrete/device/step_term.hpp"

namespace overwave {

/// In a single-precision run, the fields round the implicit grids in double precision. A stiff
/// right side multiplies rounding errors by CFL^4, those of the ghosts too, so it is formed here.
class DoubleCopy {
 public:
  /// Collective.
  explicit DoubleCopy(ConstraintBuilder& builder);

  /// Leaves the explicit update of the implicit points in `next`. `data` is that of U(n).
  /// Collective.
  void advance(const TimeLevels& u, const DataLevels& data);

  const Band& band() const { return constraints_.band(); }
  Field next() const { return next_.as<double>(); }

  /// Rounds `next` into a time level.
  void store(const AnyField& level) const;

 private:
  const DeviceGrid& grid_;
  Constraints constraints_;
  SpatialOperator operator_;
  IterationSpace sources_, loaded_, stored_;
  AnyField current_, next_;
};

}  // namespace overwave
