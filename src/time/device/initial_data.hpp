#pragma once

#include "discrete/device/step_term.hpp"

namespace overwave {

/// A function that the field is compared with, on the device: as a rule the exact solution.
class ExactField {
 public:
  /// Not collective.
  ExactField(const DeviceGrid& grid, FunctionPtr function);

  /// Whether it is Re(amplitude e^{-i omega t}), which is then kept and never evaluated again.
  bool harmonic() const { return function_->frequency().has_value(); }

  /// This rank's largest error. Not collective.
  double max_error(const IterationSpace& nodes, const AnyField& u, double time) const;

  /// result = u - lag * u_t at t = 0, for a harmonic solution.
  void extrapolate_back(const IterationSpace& nodes, double lag, const AnyField& result) const;

 private:
  const DeviceGrid& grid_;
  FunctionPtr function_;
  AnyField real_, imaginary_;
};

/// Sets `current` to u, and `previous` to u - dt ut, at the shown points. Not collective.
void set_initial_data(const DeviceGrid& grid, const ExactField* exact, const TimeLevels& levels);

}  // namespace overwave
