#pragma once

#include "discrete/device/step_term.hpp"
#include "discrete/device/whole_laplacian.hpp"

namespace overwave {

/// The discrete energy of a problem for which `has_conserved_energy` holds. Its step keeps this
/// constant, but for the work of sources and what upwinding takes.
class ConservedEnergy {
 public:
  explicit ConservedEnergy(const DeviceGrid& grid);

  /// This rank's part, from the first step on.
  double of(const TimeLevels& u) const;

 private:
  const DeviceGrid& grid_;
  StepPolynomial left_{1, 0, 0};
  double twice_ = 0;
  WholeLaplacian laplacian_;
  PointRows squared_;
  Array<double> masses_;
  AnyField of_current_, of_previous_;
};

}  // namespace overwave
