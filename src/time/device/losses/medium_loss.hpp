#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "discrete/device/media/edge_advance.hpp"
#include "discrete/device/step_term.hpp"
#include "discrete/media/losses.hpp"
#include "time/stepper.hpp"

namespace overwave {

/// The data point of the incident wave at a node of a grid, or -1.
using WavePoint = std::function<int(int grid, const Index3& node)>;

/// The loss in the medium, on this rank. It keeps nothing for a node without one. Where the density
/// varies, most nodes take it within their update, and keep their values in a band. The rest are
/// listed, and their values follow the band. Nothing here communicates.
class MediumLoss {
 public:
  MediumLoss(const DeviceGrid& grid, const Region& altered, const WavePoint& wave_at,
             std::vector<StateField>& fields);
  MediumLoss(const MediumLoss&) = delete;
  MediumLoss& operator=(const MediumLoss&) = delete;

  const Region& points() const { return points_; }
  const Region& advanced() const { return banded_; }

  void prepare(const TimeLevels& u, const IncidentLevels& wave) const;
  /// On implicit grids.
  void add_known(const AnyField& previous) const;
  /// The update of the nodes in the band.
  void advance(const TimeLevels& u) const;
  void finish(LossStage stage, const AnyField& next) const;
  void subtract_harmonic(const TimeLevels& u, double theta, const AnyField& result) const;

 private:
  void list_nodes(const std::vector<double>& by_slot, const WavePoint& wave_at);
  /// Of the value for a slot of the time levels, or -1.
  std::int64_t listed_place(LossStage stage, int slot) const;
  StateField memory_field(int term) const;
  template <class Real>
  LossArrays<Real> arrays(std::int64_t step, int first) const;
  /// `AddLoss` on the listed nodes from `first` to before `end`.
  void add(int first, int end, const std::array<double, 3>& weights, const TimeLevels& u,
           const AnyField& result) const;

  const DeviceGrid& grid_;
  LossStep<double> step_;
  Region points_, banded_;
  std::optional<Band> band_;
  std::optional<EdgeAdvance> update_;
  std::vector<int> slots_;  ///< of the listed nodes, rising within each stage
  std::array<int, loss_stages.size() + 1> starts_{};  ///< of the stages among those
  Array<TotalSlot> nodes_;
  std::size_t stride_ = 0;
  AnyField levels_, memories_;
  Array<double> lost_;
};

}  // namespace overwave
