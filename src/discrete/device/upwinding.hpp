#pragma once

#include <optional>

#include "discrete/device/constraints.hpp"
#include "discrete/device/spatial_operator.hpp"
#include "discrete/device/step_term.hpp"
#include "discrete/device/upwind_operator.hpp"
#include "kernels/harmonic.hpp"

namespace overwave {

/// The upwind corrections of the paper's (24) and (30c), which take Q W from the predicted U(n+1).
/// W = U(n+1) - U(n-1) is stored in a band round the damped points.
class UpwindCorrector {
 public:
  /// `altered` are the points at which a step does more than the explicit update. Collective.
  UpwindCorrector(ConstraintBuilder& builder, const Region& points, const Region& altered);

  /// The advanced points that it reads.
  const Region& sources() const { return constraints_.sources(); }

  /// Where it relies on the explicit update to leave W in `change`, which spares a pass over them.
  SpatialOperator::Keeping keeping() const { return {fused_, constraints_.band()}; }
  const AnyField& change() const { return change_; }

  /// Keeps U(n-1) at the other sources, before the step overwrites it.
  void remember(const AnyField& previous) const;

  /// `data` is the wall data of W. If `undamped` is given, only W - `undamped` is damped, and
  /// `data` is that of this difference; the fields must then be doubles. Collective.
  void correct(const AnyField& next, const DataLevels& data,
               const std::optional<WeightedPair>& undamped);

 private:
  const DeviceGrid& grid_;
  Constraints constraints_;
  UpwindOperator upwind_;
  Region fused_;
  IterationSpace sources_, remembered_, only_read_;
  AnyField change_, corrected_;
};

/// Monolithic upwinding, the paper's (23). There W is 2 (U(n) - U(n-1)) plus the unknown of the
/// implicit step. The matrix has Q on the unknown, and this term is -Q on the rest.
class MonolithicUpwinding final : public StepTerm {
 public:
  /// Collective.
  MonolithicUpwinding(ConstraintBuilder& builder, Region points);

  const Region& points() const override { return points_; }
  void prepare(const TimeLevels& u, const WallData* data) override;
  void subtract_from(const AnyField& previous) const override {
    upwind_.subtract(minus_change_, previous);
  }

 private:
  const DeviceGrid& grid_;
  Region points_;
  Constraints constraints_;
  UpwindOperator upwind_;
  IterationSpace sources_;
  AnyField minus_change_;
};

}  // namespace overwave
