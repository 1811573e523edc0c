#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "stepping/problem.hpp"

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

/// What makes up the state: two time levels, and on grids that a Krylov solver takes, its last
/// three solutions. Before the first step `previous` is u - dt ut.
enum class Level { current, previous, solve_a, solve_b, solve_c };

struct StepperParts;  // stepping/stepper_parts.hpp

/// The fields of one problem on the device, and the time step that advances them. Kokkos must be
/// running, and the problem must outlive the stepper. Methods are collective unless they say
/// otherwise, and throw on every rank or on none.
class Stepper {
 public:
  /// Sets up the operators and the initial data. Throws InputError for data that is not finite.
  Stepper(const Problem& problem, const Communicator& world);
  ~Stepper();

  /// Throws RunError if a solve fails or the field has blown up; the latter is looked for every
  /// few dozen steps, and by `diagnose`.
  void step();

  std::int64_t steps_taken() const;  ///< not collective
  double time() const;               ///< not collective

  /// Costs about three steps, or a host pass over the grid if the exact solution is an expression
  /// in t. Throws RunError, saying when and where, if the field has blown up.
  Diagnostics diagnose();

  /// Copies `box`, a part of a patch of this rank, to the host, axis 0 fastest. Unused nodes read
  /// zero. Not collective.
  void read(Level level, int patch, const IndexBox& box, double* values) const;

  /// The reverse of `read`. Call `resume` once all is written. Not collective.
  void write(Level level, int patch, const IndexBox& box, const double* values);

  /// Where the first node of a patch of this rank lies on the device in one of the two time levels,
  /// and the strides from it. Call `resume` after writing there. Not collective.
  std::pair<void*, Index3> address(Level level, int patch) const;

  /// Continues from the written levels as if `steps` steps had led to them.
  void resume(std::int64_t steps);

  /// While muted, steps and `resume` take the forcing and all wall data for zero. Not collective.
  void mute(bool muted);

  StepperParts parts() const;  ///< not collective

  SolverReport solver_report() const;  ///< not collective

  /// From now on each phase waits for its kernels, so that its time is true on a GPU too.
  void time_phases();

  /// This rank's seconds so far in each phase of a step, by name. Not collective.
  std::vector<std::pair<std::string, double>> phase_seconds() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace overwave
