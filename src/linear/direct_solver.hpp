#pragma once

#include <vector>

#include "kernels/triangular.hpp"
#include "linear/device_rows.hpp"
#include "linear/lu_factors.hpp"

namespace overwave {

/// Factors each family's matrix once, and solves all systems in one launch.
class DirectSolver {
 public:
  DirectSolver() = default;
  explicit DirectSolver(const std::vector<SystemFamily>& families,
                        LuFactors (*factors_of)(const SparseRows&) = factor);

  /// Replaces the right sides by the solutions.
  template <class Shape = NativeShape>
  void solve(const Space& space, Field vector) const {
    solve_factored<Shape>(
        space, {lower_.views(), upper_.views(), inverse_diagonal_, from_, to_, offsets_, batches_},
        vector, work_);
  }

 private:
  DeviceRows lower_, upper_;
  Array<double> inverse_diagonal_, work_;
  Array<int> from_, to_, offsets_;
  Array<SolveBatch> batches_;
};

}  // namespace overwave
