#pragma once

#include "discrete/device/constraints.hpp"
#include "discrete/device/step_term.hpp"
#include "kernels/work.hpp"

namespace overwave {

/// The energy that a run's data has given to the field. In the true solution
///
///   energy(t) + stored(t) = energy(0) + stored(0) + work of the forcing + work of the walls' data,
///
/// less what has left through open sides, where Robin walls store (c^2 a / 2 b) times the integral
/// of u^2. The work is linear in the field, so a growing mode cannot account for its own energy.
/// All figures are this rank's.
class WorkMeter {
 public:
  WorkMeter(ConstraintBuilder& builder, const StepTerms& forcing);

  void follow(ForcingStage stage, const AnyField& level) const;

  /// After a driven step.
  void finish_step(const TimeLevels& u, const WallData& data) const;

  /// At least the work so far: no node's negative work cancels that of another.
  double work() const;

  /// The energy that the data of walls can hold in their own nodes and ghosts, before it does work.
  double onset() const;

  /// What Robin walls hold that they could give back, and what those of the growing sign have
  /// given.
  double stored(const AnyField& u) const { return weighted_squares(storing_, u); }
  double released(const AnyField& u) const { return weighted_squares(feeding_, u); }

 private:
  double weighted_squares(const Array<WeightedSlot>& nodes, const AnyField& u) const;

  Space space_;
  const StepTerms& forcing_;
  Array<ForcedNode> forced_;
  Array<DrivenNode> driven_;
  Array<WeightedSlot> storing_, feeding_;
};

}  // namespace overwave
