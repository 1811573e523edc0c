#pragma once

#include <vector>

#include "case/excitation.hpp"
#include "linear/device_rows.hpp"
#include "stepping/device_grid.hpp"
#include "stepping/forcing_weights.hpp"

namespace overwave {

/// All the point sources, as sparse rows that multiply a table of their signals. The table is
/// filled on the host for many steps at once. Nothing here communicates.
class PointSources {
 public:
  PointSources(const DeviceGrid& grid, const std::array<Region, forced_sets>& sets);

  /// Gets ready for the step from this one. Returns about the largest term on this rank.
  /// Throws InputError, on every rank, for a signal that is not finite.
  double move_to(std::int64_t step);

  void add(ForcedSet set, double scale, const AnyField& result) const {
    add(rows_[set], scale, result);
  }
  void add_after_upwinding(const AnyField& result) const { add(after_upwinding_, 1, result); }

 private:
  struct Rows {
    DeviceRows rows;
    Array<int> targets;
  };

  void add(const Rows& rows, double scale, const AnyField& result) const;
  void tabulate(std::int64_t first);

  const Problem& problem_;
  const std::vector<PointSource>& sources_;
  std::size_t columns_;
  std::int64_t length_;  ///< of the table, in steps
  std::array<Rows, forced_sets> rows_;
  Rows after_upwinding_;
  Array<double> table_;
  std::vector<double> host_, signal_;
  std::int64_t first_ = -1, row_ = 0;
  double largest_weight_ = 0, largest_signal_ = 0;
};

}  // namespace overwave
