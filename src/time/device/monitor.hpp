// The field at the start of a run, and its measures from then on.
#pragma once

#include <optional>
#include <vector>

#include "time/device/integrator.hpp"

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

/// Measures an integrator's field, and stops a run that has blown up. Its methods are collective.
class Monitor {
 public:
  /// The state holds the initial data, by which growth is judged.
  explicit Monitor(const Integrator& integrator);

  /// Returns max |u|. Throws if the field has blown up or the wall data has failed.
  double check() const;
  Diagnostics diagnose(const ExactField* exact) const;

  /// Allows for a field that an earlier run has led to.
  void accept();

 private:
  double energy() const;
  RunError blow_up(double size) const;

  const Integrator& integrator_;
  const DeviceGrid& grid_;
  const State& state_;
  Communicator world_;
  IterationSpace shown_;
  std::vector<NodesByKind> by_walls_;  ///< [n]: on n walls, so of weight 2^-n in an integral
  std::optional<ExactField> hidden_;   ///< minus what the results add to the field
  double scale_ = 0;
};

}  // namespace overwave
