#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "discrete/device/constraints.hpp"
#include "kernels/unknowns.hpp"
#include "linear/device/krylov.hpp"
#include "linear/device/sparse_matrix.hpp"
#include "time/implicit_rows.hpp"
#include "time/krylov_unknowns.hpp"
#include "time/state_field.hpp"

namespace overwave {

/// All the implicit blocks that are not factored, as one system over all ranks.
class KrylovBlocks {
 public:
  /// Adds the solutions that the first guess comes from to `fields`. Throws InputError if the
  /// problem asks for conjugate gradients and the matrix is not symmetric. Collective.
  KrylovBlocks(ConstraintBuilder& builder, KrylovRows rows, std::vector<StateField>& fields);
  KrylovBlocks(const KrylovBlocks&) = delete;
  KrylovBlocks& operator=(const KrylovBlocks&) = delete;

  /// Collective.
  Convergence solve(std::int64_t step, const Unknowns& unknowns);

  void resume() { solver_->earlier_changed(); }

 private:
  void read(int earlier, int patch, const IndexBox& box, double* values) const;
  void write(int earlier, int patch, const IndexBox& box, const double* values);

  const DeviceGrid& grid_;
  KrylovUnknowns unknowns_;
  std::int64_t first_;  ///< of this rank's unknowns
  Constraints constraints_;
  AnyField spread_;   ///< a vector in the band of the constraints, which the matrix multiplies
  Array<int> slots_;  ///< of the unknowns there
  Array<double> volumes_, vector_;
  SparseMatrix matrix_;
  std::optional<KrylovSolver> solver_;
};

}  // namespace overwave
