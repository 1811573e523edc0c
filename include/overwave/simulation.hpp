#pragma once

#include <mpi.h>

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "overwave/case.hpp"
#include "overwave/patch.hpp"
#include "overwave/summary.hpp"

namespace overwave {

class Solver;
struct Results;
class ReceiversFile;

/// A case being solved, one step at a time. It writes no files. Construction, `step`,
/// `summary` and `fields_changed` are collective, and throw on every rank or on none.
class Simulation {
 public:
  /// Builds the grids and sets the initial data. Throws InputError.
  explicit Simulation(const Case& wave_case, MPI_Comm communicator = MPI_COMM_WORLD);
  Simulation(Simulation&& other) noexcept;
  Simulation& operator=(Simulation&& other) noexcept;
  ~Simulation();

  /// Takes one step, also past the case's end. Throws RunError if the field blows up or a solve
  /// fails.
  void step();

  bool finished() const;  ///< the case's end is reached
  std::int64_t steps_taken() const;
  double time() const;
  double dt() const;

  /// Measures the field as it stands, at the cost of a few steps. Throws RunError if it has
  /// blown up.
  Summary summary();

  /// The field as it stands, and the traces of the steps that `step` has taken. Collective.
  Results results();

  /// Starts again from t = 0 with another case, and keeps the grids, the step and the factors. The
  /// cases may differ in their sources, receivers, incident wave, output and end. Collective.
  /// Throws InputError, and changes nothing, if the new case needs another set-up.
  void reset(const Case& wave_case);

  /// This rank's share of the grids, which may be empty. It never changes.
  std::vector<GridPatch> patches() const;

  // What overwave/field_views.hpp wraps in Views. Nodes are listed with the first axis fastest.
  std::vector<std::array<double, 3>> positions(const GridPatch& patch) const;
  std::vector<std::uint8_t> mask(const GridPatch& patch) const;
  FieldStorage storage(const GridPatch& patch, TimeLevel level);

  /// Call it on every rank after any has written to a field. It sets the interpolation points, the
  /// ghost points and the points on Dirichlet walls anew from the rest.
  void fields_changed();

 private:
  friend Solver& solver_of(Simulation& simulation) { return *simulation.solver_; }
  void listen();

  std::unique_ptr<Solver> solver_;
  std::unique_ptr<ReceiversFile> traces_;
};

}  // namespace overwave
