#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "discrete/device/constraints.hpp"
#include "discrete/device/spatial_operator.hpp"
#include "kernels/unknowns.hpp"
#include "linear/device/direct_solver.hpp"
#include "linear/device/krylov.hpp"
#include "time/implicit_rows.hpp"
#include "time/krylov_unknowns.hpp"
#include "time/stepper.hpp"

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

/// In a single-precision run, the fields round the implicit grids in double precision. A stiff
/// right side multiplies rounding errors by CFL^4, those of the ghosts too, so it is formed here.
class DoubleCopy {
 public:
  /// Collective.
  explicit DoubleCopy(ConstraintBuilder& builder);

  /// Leaves the explicit update of the implicit points in `next`. `data` is that of U(n).
  /// Collective.
  void advance(const TimeLevels& u, const DataLevels& data);

  const Band& band() const { return constraints_.band(); }
  Field next() const { return next_.as<double>(); }

  /// Rounds `next` into a time level.
  void store(const AnyField& level) const;

 private:
  const DeviceGrid& grid_;
  Constraints constraints_;
  SpatialOperator operator_;
  IterationSpace sources_, loaded_, stored_;
  AnyField current_, next_;
};

/// The implicit step, the paper's (30b). Its unknowns are the second differences U(n+1) - 2 U(n) +
/// U(n-1), and its right side is the second difference that the explicit update gives. Methods are
/// collective unless they say otherwise.
class ImplicitSolve {
 public:
  /// Adds the memory of its Krylov solver to the state's fields.
  ImplicitSolve(ConstraintBuilder& builder, std::vector<StateField>& fields);

  /// The advanced points that it reads or writes. Not collective.
  Region sources() const { return grid_.implicit | edge_constraints_->sources(); }

  /// Keeps 2 U(n) - U(n-1) on them, before the step overwrites U(n-1). Not collective.
  template <class Real>
  IndexTask<Extrapolation<Real>> remembering(const TimeLevels& u) const {
    return index_task(level_slots_.size(),
                      Extrapolation<Real>{level_slots_, u.current.as<Real>(), u.previous.as<Real>(),
                                          extrapolated_});
  }

  /// Turns the explicit update in `previous` into the implicit one. In single precision it makes
  /// that update of the implicit points itself. The wall data are those of U(n) and of the second
  /// difference. Throws RunError if an iteration does not converge.
  void solve(const TimeLevels& u, const DataLevels& now, const DataLevels& second_difference);

  /// To be called once the state's fields have been written to. Not collective.
  void resume() {
    if (krylov_) krylov_->resume();
  }

  /// Over the solves so far. Not collective.
  double mean_iterations() const { return iterations_ / std::max(solves_, 1.0); }

 private:
  Unknowns unknowns(int first, Field next) const;
  void report_failure(const Convergence& result, std::int64_t step) const;

  const DeviceGrid& grid_;
  std::optional<DoubleCopy> doubles_;
  DirectSolver direct_;
  std::optional<KrylovBlocks> krylov_;

  /// These two list the factored unknowns, the Krylov ones, and the explicit points beside them.
  Array<int> level_slots_;
  Array<double> extrapolated_;
  Array<int> slots_;  ///< of the unknowns, in the field that is solved in
  int factored_ = 0;  ///< how many of them are factored

  // What is known of the second difference round the unknowns, in a band, and the weights on it.
  std::optional<Constraints> edge_constraints_;
  AnyField known_;
  Array<int> known_slots_;
  DeviceRows edge_;  ///< by unknown

  double iterations_ = 0, solves_ = 0;
};

}  // namespace overwave
