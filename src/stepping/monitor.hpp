#pragma once

#include <optional>
#include <vector>

#include "stepping/initial_data.hpp"
#include "stepping/stepper.hpp"
#include "stepping/wall_data.hpp"

namespace overwave {

/// Measures the field, and stops a run that has blown up. Its methods are collective.
class Monitor {
 public:
  /// `fields` hold the initial data, by which growth is judged.
  Monitor(const DeviceGrid& grid, const Communicator& world, const Fields& fields);

  /// Returns max |u|. Throws if the field has blown up or the wall data has failed.
  double check(const Fields& fields, const WallData& data, double time) const;

  Diagnostics diagnose(const Fields& fields, const WallData& data, const ExactField* exact,
                       double time) const;

  /// Allows for a field that an earlier run has led to.
  void accept(const Fields& fields);

  /// Allows for a forcing that adds this much to the field each step. Not collective.
  void allow_forcing(double term);

 private:
  double energy(const Fields& fields, double lag) const;
  RunError blow_up(const Fields& fields, double size, double time) const;

  const DeviceGrid& grid_;
  Communicator world_;
  Runs shown_;
  std::vector<RunsByKind> by_walls_;  ///< [n]: on n walls, so of weight 2^-n in an integral
  std::optional<ExactField> hidden_;  ///< minus what the results add to the field
  double scale_ = 0, forced_scale_ = 0;
};

}  // namespace overwave
