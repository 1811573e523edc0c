#pragma once

#include <memory>
#include <vector>

#include "discrete/device/constraints.hpp"
#include "discrete/device/step_term.hpp"
#include "time/stepper.hpp"

namespace overwave {

class MediumLoss;
class WallLoss;

/// The losses of discrete/media/losses.hpp in a step. Its methods come in the order of the step,
/// and are collective unless they return a member.
class StepLosses {
 public:
  /// `altered` are the points at which other terms change U(n-1) before the update. It adds its
  /// memories to `fields`.
  StepLosses(ConstraintBuilder& builder, const Region& altered, std::vector<StateField>& fields);
  ~StepLosses();

  /// The points that it reads or writes, and those of them whose whole update it takes on.
  const Region& points() const { return points_; }
  const Region& advanced() const;

  /// The levels must still be whole. Null stands for zero data.
  void prepare(const TimeLevels& u, const WallData* data);
  /// Puts the known part into the right side of implicit grids.
  void before_update(const AnyField& previous) const;
  /// These two finish U(n+1): on the grids of one pass, and on the others.
  void after_update(const TimeLevels& u);
  void after_solves(const AnyField& next);

  /// Subtracts dt^2 times the losses of a wave that has these levels, and whose phase moves by
  /// theta in a step. That is for WaveHoltz.
  void subtract_harmonic(const TimeLevels& u, const WallData* data, double theta,
                         const AnyField& result);

 private:
  Boundary wave_;  ///< holds the incident wave, for its data points
  std::unique_ptr<MediumLoss> medium_;
  std::vector<std::unique_ptr<WallLoss>> walls_;  ///< by stage
  Region points_;
};

}  // namespace overwave
