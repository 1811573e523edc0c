#pragma once

#include <mpi.h>

#include <cstdint>
#include <memory>

#include "overwave/case.hpp"
#include "overwave/summary.hpp"

namespace overwave {

class Solver;

/// A case being solved, one step at a time. It writes no files. Construction, `step` and
/// `summary` are collective, and throw on every rank or on none.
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

  /// Measures the field as it stands, at the cost of a few steps. Throws RunError if it has
  /// blown up.
  Summary summary();

 private:
  std::unique_ptr<Solver> solver_;
};

}  // namespace overwave
