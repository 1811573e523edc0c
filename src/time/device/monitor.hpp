// The field at the start of a run, and its measures from then on.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "time/device/conserved_energy.hpp"
#include "time/device/integrator.hpp"

namespace overwave {

/// A function that the field is compared with: as a rule the exact solution. It keeps nothing for
/// each point on the device. A formula is evaluated there on boxes, and all else on the host.
class ExactField {
 public:
  /// Not collective.
  ExactField(const DeviceGrid& grid, FunctionPtr function);
  ~ExactField();

  /// Whether the host keeps it at every point, as the amplitude of Re(amplitude e^{-i omega t}).
  bool is_kept() const;

  /// This rank's largest error at the shown points outside the layers. Not collective.
  double max_error(const AnyField& u, double time) const;

  /// result = u - lag * u_t at t = 0, for a function that is kept.
  void extrapolate_back(double lag, const AnyField& result) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// Sets `current` to u, and `previous` to u - dt ut, at the shown points. Not collective.
void set_initial_data(const DeviceGrid& grid, const ExactField* exact, const TimeLevels& levels);

/// Measures an integrator's field, and stops a run whose energy has grown to a hundred times what
/// its data explains. Methods are collective unless they say otherwise.
class Monitor {
 public:
  /// The state holds the initial data.
  explicit Monitor(Integrator& integrator);

  /// Throws if the field has blown up or its data has failed. The energy costs
  /// three steps, so this looks at it only if |u| has doubled since the last look.
  void check();

  /// The same, and it always looks at the energy.
  Diagnostics diagnose(const ExactField* exact);

  /// Takes the state as it stands for new initial data.
  void accept();

  /// The most energy that the data has explained so far, for a checkpoint to keep. Not collective.
  double explained() const { return explained_; }
  void set_explained(double energy) { explained_ = initial_ = energy; }

 private:
  struct EnergyNodes {
    NodesByKind by_kind;
    IterationSpace with_edges;
  };

  EnergyNodes energy_nodes(const Region& region) const;
  double energy(const EnergyNodes& nodes, double lag) const;
  double energy(double lag) const;
  double work() const;
  double conserved_energy();
  double largest_value() const;
  double check_energy(double size);
  void blow_up(const std::string& finding) const;

  Integrator& integrator_;
  const DeviceGrid& grid_;
  const State& state_;
  Communicator world_;
  IterationSpace shown_;
  std::vector<std::pair<double, EnergyNodes>> by_weight_;  ///< in an integral
  EnergyNodes in_layers_;
  std::optional<ExactField> hidden_;  ///< minus what the results add to the field
  /// It is reported where there is one, but is no check: it stays constant as a run blows up.
  std::optional<ConservedEnergy> conserved_;
  double reported_scale_;  ///< of the energy
  double volume_;          ///< of the domain, roughly
  double initial_ = 0, explained_ = 0;
  double earlier_work_ = 0;  ///< done before the state was last accepted
  double rounding_ = 0;      ///< of the field that was accepted
  double size_at_last_look_ = 0;
  std::int64_t accepted_step_ = 0;
};

}  // namespace overwave
