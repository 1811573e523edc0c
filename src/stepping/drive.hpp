#pragma once

#include <optional>

#include "stepping/point_sources.hpp"
#include "stepping/volume_forcing.hpp"

namespace overwave {

/// The forcing and the point sources of a step.
class Drive {
 public:
  /// `sets` are all the forced points; those that a DoubleCopy advances; and those at which the
  /// update keeps U(n+1) - U(n-1). The workspace of `fields` is overwritten, here and by
  /// `move_to`. Both are collective.
  Drive(const DeviceGrid& grid, const std::array<Region, forced_sets>& sets, const Fields& fields,
        const Communicator& world) {
    const Excitation& excitation = *grid.problem.spec.excitation;
    if (!excitation.forcing.empty()) volume_.emplace(grid, sets, fields, world);
    if (!excitation.sources.empty()) world.together([&] { sources_.emplace(grid, sets); });
  }

  /// Gets ready for the step from this one. Returns about the largest term on this rank.
  double move_to(std::int64_t step, const Fields& fields) {
    return (volume_ ? volume_->move_to(step, fields) : 0) +
           (sources_ ? sources_->move_to(step) : 0);
  }

  /// Adds `scale` times the step's term.
  void add(ForcedSet set, double scale, const AnyField& result) const {
    if (volume_) volume_->add(set, scale, result);
    if (sources_) sources_->add(set, scale, result);
  }

  void add_after_upwinding(const AnyField& next) const {
    if (sources_) sources_->add_after_upwinding(next);
  }

 private:
  std::optional<VolumeForcing> volume_;
  std::optional<PointSources> sources_;
};

}  // namespace overwave
