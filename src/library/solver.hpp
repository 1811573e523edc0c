#pragma once

#include <optional>

#include "case/spec.hpp"
#include "library/job.hpp"
#include "overwave/summary.hpp"
#include "time/earlier_run.hpp"
#include "time/stepper.hpp"

namespace overwave {

/// A problem with its stepper and its clocks: what a Simulation hides, and a run writes out.
/// Methods are collective unless they say otherwise.
class Solver {
 public:
  Solver(const CaseSpec& spec, MPI_Comm communicator,
         const std::optional<EarlierRun>& earlier = {});

  const CaseSpec& spec() const { return spec_; }
  const Discretisation& discrete() const { return discrete_; }
  Stepper& stepper() { return stepper_; }
  const Communicator& world() const { return world_; }
  int rank() const { return world_.rank(); }
  bool finished() const { return stepper_.steps_taken() >= discrete_.plan.steps; }

  void step();

  /// The field as it stands. A second call at the same step is free.
  const Diagnostics& measure();

  /// After the time levels were written from outside.
  void take_up_changed_fields();

  /// See `Simulation::reset`.
  void reset(const CaseSpec& spec);

  /// For a run that starts from a checkpoint.
  void set_initial_energy(double energy) { initial_energy_ = energy; }

  /// Counts the time for which the result lives as output.
  ScopedTimer time_output() { return ScopedTimer(output_seconds_); }

  /// With this rank's own costs, and the field's measures only if they are fresh. Not collective.
  Summary known_summary() const;

  Summary summary();

 private:
  Stopwatch lifetime_;
  PrivateCommunicator world_;
  CaseSpec spec_;
  Discretisation discrete_;
  Stepper stepper_;
  std::optional<Diagnostics> measured_;  ///< unset once a step has made it stale
  std::optional<double> initial_energy_;
  double setup_seconds_;
  double stepping_seconds_ = 0;
  double diagnostics_seconds_ = 0;
  double output_seconds_ = 0;
};

}  // namespace overwave
