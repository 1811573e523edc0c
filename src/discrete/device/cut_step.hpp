#pragma once

#include <map>
#include <optional>
#include <utility>

#include "discrete/device/constraints.hpp"
#include "discrete/device/step_term.hpp"
#include "kernels/cut_step.hpp"

namespace overwave {

struct CutPlan;  // discrete/cut/cut_plan.hpp

/// The explicit update round the bodies that are cut out of boxes, as discrete/cut/cut_operator.hpp
/// has it. It includes their walls' data, and the forcing and the sources there. Methods are
/// collective unless they say otherwise.
class CutStep {
 public:
  explicit CutStep(ConstraintBuilder& builder);

  /// result = 2 own_share u - result + the second difference, at the unknowns that it steps.
  void update(const AnyField& u, const AnyField& result, double own_share, const DataLevels& data);

  /// This rank's part of the energy there, with the potential taken `lag` steps back.
  double energy(const TimeLevels& u, double lag);

  /// A bound on the energy that its data has given on this rank so far. Not collective.
  double work() const;

  /// Takes up the problem's new signals, which drive the same places.
  void renew_drives();

 private:
  void add_data(const CutPlan& plan, DataPoints& points);
  void gather(const AnyField& current, const AnyField& previous, double lag, double wave_share);
  void exchange(const Array<double>& values);

  const DeviceGrid& grid_;
  std::map<std::pair<int, int>, Boundary>
      drives_;  ///< hold the functions of the data, by kind and number
  Array<CutSlot> own_;
  Array<int> sent_;
  Array<CutDataSlot> data_;
  DeviceRows laplacian_, remainder_;
  Array<double> x_, b_;
  std::optional<DeviceExchange> exchange_;
  int stepped_ = 0, passed_ = 0, first_datum_ = 0;
  bool walls_driven_ = false;
  double driven_steps_ = 0;
};

}  // namespace overwave
