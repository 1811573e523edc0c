#pragma once

#include <optional>

#include "kernels/unknowns.hpp"
#include "linear/krylov.hpp"
#include "linear/sparse_matrix.hpp"
#include "stepping/closure.hpp"
#include "stepping/implicit_rows.hpp"
#include "stepping/krylov_unknowns.hpp"

namespace overwave {

inline TimeLevels time_levels(Values<const int> slots, const Fields& fields) {
  return {slots, fields.current.as<double>(), fields.kept.as<double>(),
          fields.previous.as<double>()};
}

/// All the implicit blocks that are not factored, as one system over all ranks.
class KrylovBlocks {
 public:
  /// Collective.
  KrylovBlocks(ClosureWorkshop& workshop, KrylovRows rows);
  KrylovBlocks(const KrylovBlocks&) = delete;
  KrylovBlocks& operator=(const KrylovBlocks&) = delete;

  /// Gives it a field to work in, and wall data that is zero. Throws InputError if the case asks
  /// for conjugate gradients and the matrix is not symmetric. Collective.
  void attach(const AnyField& scratch, const DataLevels& no_data);

  /// Turns the explicit update in `previous` into the implicit one. Collective.
  Convergence solve(std::int64_t step, Fields& fields);

  /// As the stepper's, for the solutions that the first guess comes from.
  void read(int earlier, int patch, const IndexBox& box, double* values) const;
  void write(int earlier, int patch, const IndexBox& box, const double* values);
  void resume() { solver_->earlier_changed(); }

 private:
  const DeviceGrid& grid_;
  KrylovUnknowns unknowns_;
  std::int64_t first_;  ///< of this rank's unknowns
  Array<int> slots_;
  Array<double> volumes_, vector_;
  Closure closure_;
  Runs explicit_sources_;
  SparseMatrix matrix_;
  std::optional<KrylovSolver> solver_;
  AnyField scratch_;
  DataLevels no_data_{};
};

}  // namespace overwave
