#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "discrete/discretisation.hpp"
#include "time/state_field.hpp"

namespace overwave {

struct Diagnostics {
  double time = 0;
  double max_abs = 0;
  double energy = 0;
  std::optional<double> max_error;
};

struct SolverReport {
  std::string method;          ///< "none", "direct", "gmres", "cg" or "direct+gmres"
  std::string preconditioner;  ///< "none" without a Krylov solve
  double mean_iterations = 0;
};

/// The two time levels, in the order that they have among the fields of the state. Before the first
/// step `previous` is u - dt u_t.
enum class Level { current, previous };

class Integrator;  // time/device/integrator.hpp
class Monitor;     // time/device/monitor.hpp

/// A run of one problem as host code sees it: an integrator with its initial data, and a monitor.
/// Kokkos must be running, and the problem must outlive the stepper. Methods are collective unless
/// they say otherwise, and throw on every rank or on none.
class Stepper {
 public:
  /// Sets up the operators and the initial data. Throws InputError for data that is not finite.
  Stepper(const Discretisation& discrete, const Communicator& world);
  ~Stepper();

  /// Throws RunError if a solve fails or the field has blown up; the latter is looked for every
  /// few dozen steps, and by `diagnose`.
  void step();

  std::int64_t steps_taken() const;  ///< not collective
  double time() const;               ///< not collective

  /// Costs about three steps, or a host pass over the grid if the exact solution is an expression
  /// in t. Throws RunError, saying when and where, if the field has blown up.
  Diagnostics diagnose();

  /// The fields of the state. Call `resume` after writing to them. Not collective.
  const std::vector<StateField>& fields() const;
  const StateField& field(Level level) const { return fields()[static_cast<int>(level)]; }

  /// Where the first node of a patch of this rank lies on the device in one of the two time levels,
  /// and the strides from it. Call `resume` after writing there. Not collective.
  std::pair<void*, Index3> address(Level level, int patch) const;

  /// Continues from the written levels as if `steps` steps had led to them.
  void resume(std::int64_t steps);

  /// For device code. Not collective.
  Integrator& integrator() const;
  Monitor& monitor() const;

  SolverReport solver_report() const;  ///< not collective

  /// From now on each phase waits for its kernels, so that its time is true on a GPU too.
  void time_phases();

  /// This rank's seconds so far in each phase of a step, by name. Not collective.
  std::vector<std::pair<std::string, double>> phase_seconds() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace overwave
