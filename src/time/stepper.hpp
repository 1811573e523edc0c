#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "discrete/discretisation.hpp"

namespace overwave {

/// One of the named fields that make up the state of a run. Checkpoints and analyses walk the list
/// of them, and need know no more of any.
struct StateField {
  std::string name;
  std::vector<int> grids;  ///< those that it lies on, rising
  bool is_guess = false;   ///< it only starts an iterative solve, and is no part of the solution

  /// These copy `box`, a part of a patch of this rank, to and from the host, axis 0 fastest. Unused
  /// nodes read zero. They are not collective.
  std::function<void(int patch, const IndexBox& box, double* values)> read;
  std::function<void(int patch, const IndexBox& box, const double* values)> write;

  std::optional<IndexBox> part{};  ///< set if it has only these nodes of its one grid

  /// The same for values that belong to no node, such as the extra unknowns round bodies. They form
  /// one list over all ranks, in which this rank has these places.
  std::size_t extra_count = 0;
  std::vector<std::size_t> extra_places{};
  std::function<void(double* values)> read_extras{};
  std::function<void(const double* values)> write_extras{};

  /// The nodes that it has among those of one of its grids.
  IndexBox within(const IndexBox& nodes) const { return part ? intersection(nodes, *part) : nodes; }
};

struct Diagnostics {
  double time = 0;
  double max_abs = 0;
  double energy = 0;
  std::optional<double> max_error;
};

struct SolverReport {
  std::string method;          ///< as `solver_names` gives it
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

  /// Starts again from t = 0, after `change_drives` on the problem.
  void start_again();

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

  /// The most energy that the data has explained so far. A restart sets it after `resume`, so that
  /// growth is judged over the whole run. Not collective.
  double explained_energy() const;
  void set_explained_energy(double energy);

  /// For device code. Not collective.
  Integrator& integrator() const;
  Monitor& monitor() const;

  SolverReport solver_report() const;  ///< not collective

  /// From now on each phase waits for its kernels, so that its time is true on a GPU too.
  void time_phases();

  /// This rank's seconds so far in each phase of a step, by name. Not collective.
  std::vector<std::pair<std::string, double>> phase_seconds() const;

 private:
  void start();

  struct Parts;
  std::unique_ptr<Parts> parts_;
};

/// Interpolates a stepper's field at fixed points, on the device. Samples wait there until they
/// are collected, so that taking one sends no message and copies nothing.
class PointSampler {
 public:
  /// The points must be in the domain, and the stepper must outlive this. Collective.
  PointSampler(const Stepper& stepper, const std::vector<Vec3>& points, const Communicator& world);
  ~PointSampler();

  /// Samples the current level at every point. There must be room. Not collective.
  void take();
  bool full() const;

  /// All that was taken since the last call, take after take, on every rank. Collective.
  const std::vector<double>& collect();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace overwave
