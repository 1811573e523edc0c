#pragma once

#include "discrete/device/step_term.hpp"

namespace overwave {

/// The term -G (U(n) - U(n-1)) of a step in the absorbing layers.
class LayerDamping final : public StepTerm {
 public:
  explicit LayerDamping(const DeviceGrid& grid);

  /// The nodes at which both levels must be known.
  static Region reach(const Subdomain& local);

  const Region& points() const override { return points_; }
  void prepare(const TimeLevels& u, const WallData* data) override;
  void subtract_from(const AnyField& previous) const override;

 private:
  const DeviceGrid& grid_;
  Region points_;
  IterationSpace damped_, read_;
  AnyField velocity_;  ///< U(n) - U(n-1), in a band
};

}  // namespace overwave
