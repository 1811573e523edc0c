#pragma once

#include <vector>

#include "discrete/device/step_term.hpp"
#include "kernels/device_rows.hpp"
#include "physics/excitation.hpp"

namespace overwave {

/// All the point sources, as sparse rows that multiply a table of their signals. The table is
/// filled on the host for many steps at once. Nothing here communicates.
class PointSources final : public StepTerm {
 public:
  explicit PointSources(const DeviceGrid& grid);

  const Region& points() const override { return points_; }

  /// Throws InputError, on every rank, for a signal that is not finite.
  void prepare(const TimeLevels& u, const WallData* data) override;
  void subtract_from(const AnyField& previous) const override { add(right_side_, -1, previous); }
  void add_after_upwinding(const AnyField& next) const override { add(after_upwinding_, 1, next); }
  double size() const override { return largest_weight_ * largest_signal_; }

 private:
  struct Rows {
    DeviceRows rows;
    Array<int> targets;
  };

  void add(const Rows& rows, double scale, const AnyField& result) const;
  void tabulate(std::int64_t first);

  const DeviceGrid& grid_;
  const std::vector<PointSource>& sources_;
  std::size_t columns_;
  std::int64_t length_;  ///< of the table, in steps
  Region points_;
  Rows right_side_, after_upwinding_;
  Array<double> table_;
  std::vector<double> host_, signal_;
  std::int64_t first_ = -1, row_ = 0;
  double largest_weight_ = 0, largest_signal_ = 0;
};

}  // namespace overwave
