#pragma once

#include <optional>
#include <vector>

#include "time/device/initial_data.hpp"
#include "time/device/integrator.hpp"
#include "time/stepper.hpp"

namespace overwave {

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
