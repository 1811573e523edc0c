#pragma once

#include <optional>

#include "linear/direct_solver.hpp"
#include "stepping/krylov_blocks.hpp"

namespace overwave {

/// Turns the explicit update of the implicit grids into their implicit one.
class ImplicitSolve {
 public:
  explicit ImplicitSolve(ClosureWorkshop& workshop);

  /// The advanced points that it reads or writes.
  const Region& sources() const { return sources_; }

  /// On entry `previous` holds the explicit update, and `kept` U(n-1), on the sources. `data` is
  /// that of the second difference in time. The fields must be doubles. Collective.
  Convergence solve(std::int64_t step, Fields& fields, const DataLevels& data);

  /// Null if every block is factored.
  KrylovBlocks* krylov() { return krylov_ ? &*krylov_ : nullptr; }

 private:
  Region sources_;
  Array<int> factored_slots_, edge_slots_;
  DeviceRows edge_;
  std::optional<Closure> edge_closure_;
  Runs explicit_sources_, implicit_sources_;
  DirectSolver direct_;
  std::optional<KrylovBlocks> krylov_;
};

}  // namespace overwave
