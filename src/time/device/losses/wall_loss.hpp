#pragma once

#include <optional>
#include <vector>

#include "discrete/device/constraints.hpp"
#include "kernels/media/ports.hpp"
#include "parallel/shared_values.hpp"
#include "time/device/losses/medium_loss.hpp"

namespace overwave {

/// This rank's share of the impedance walls of one stage. A port belongs to the rank that has its
/// first node. Methods are collective unless they return a member.
class WallLoss {
 public:
  /// Not collective.
  WallLoss(ConstraintBuilder& builder, LossStage stage, const WavePoint& wave_at,
           std::vector<StateField>& fields);
  WallLoss(const WallLoss&) = delete;
  WallLoss& operator=(const WallLoss&) = delete;

  const Region& points() const { return points_; }
  /// The factor that its stage's scheme gives to any force.
  double forcing_weight() const {
    return implicit_ ? grid_.discrete.plan.scheme.implicit_step.forcing : 1;
  }

  /// Leaves the known part of the fluxes, with a second difference of `foreseen` times the field.
  void prepare(const TimeLevels& u, const DataLevels& wave_now, const IncidentLevels& wave,
               double foreseen = 0);
  /// Adds the fluxes as they stand to a level.
  void spread(double scale, const AnyField& level, bool yielding = false);
  /// Finds the whole fluxes, and on explicit grids takes them from U(n+1).
  void finish(const AnyField& next);

 private:
  void add_nodes(const WallPorts& ports, const SharedValues& nodes, const WavePoint& wave_at);
  void add_ports(const WallPorts& ports, const SharedValues& own, std::vector<StateField>& fields,
                 LossStage stage);
  PortArrays arrays() const {
    return {ports_.data(), laws_.data(), filters_.data(), memories_.data(), width_, starts_};
  }
  void share_nodes();
  void share_fluxes();

  const DeviceGrid& grid_;
  bool implicit_, starts_ = false;
  int sweeps_ = 0, width_ = 0, own_nodes_ = 0;
  Region points_;
  Array<TotalSlot> nodes_;  ///< its own, and then those that it sends
  Array<Port> ports_;
  Array<PortLaw> laws_;
  Array<Biquad> filters_;
  Array<int> sent_ports_;
  DeviceRows reading_, coupling_, forcing_;
  Array<double> x_, extrapolated_, yielding_, flux_, better_, memories_;
  std::optional<DeviceExchange> node_exchange_, flux_exchange_;
};

}  // namespace overwave
