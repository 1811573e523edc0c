#pragma once

#include <optional>

#include "linear/direct_solver.hpp"
#include "linear/gmres.hpp"
#include "linear/sparse_matrix.hpp"
#include "stepping/closure.hpp"

namespace overwave {

/// Turns the explicit update of the implicit grids into their implicit one.
class ImplicitSolve {
 public:
  explicit ImplicitSolve(ClosureWorkshop& workshop);

  /// The advanced points that it reads or writes.
  const Region& sources() const { return sources_; }

  /// On entry `previous` holds the explicit update, and `kept` U(n-1), on the sources. `data` is
  /// that of the second difference in time, and `no_data` is zero. Collective.
  Convergence solve(Fields& fields, const DataLevels& data, const DataLevels& no_data);

 private:
  /// All the blocks that are not factored, as one system over all ranks.
  struct Krylov {
    Closure closure;
    Runs explicit_sources;
    SparseMatrix matrix;
    Gmres gmres;
  };

  Region sources_;
  Array<int> slots_;
  Array<double> scales_, vector_;
  DeviceRows edge_;
  std::optional<Closure> edge_closure_;
  Runs explicit_sources_, implicit_sources_;
  DirectSolver direct_;
  int factored_ = 0;  ///< how many of the unknowns
  std::optional<Krylov> krylov_;
};

}  // namespace overwave
