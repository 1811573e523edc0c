#pragma once

#include <vector>

#include "kernels/triangular.hpp"
#include "linear/lu_factors.hpp"

namespace overwave {

/// The direct solver of a CPU. It factors each family's matrix once, and solves all systems in one
/// launch.
class PanelSolver {
 public:
  PanelSolver() = default;
  PanelSolver(const Space& space, const std::vector<SystemFamily>& families,
              LuFactors (*factors_of)(const SparseRows&) = factor);

  /// See `solve_factored`.
  template <class Sides>
  void solve(const Space& space, const Sides& sides) const {
    solve_factored(space,
                   {starts_, targets_, sources_, weights_, scales_, rows_, columns_, offsets_,
                    batches_, most_work_},
                   sides, work_);
  }

  /// The longest chain of panels that wait for one another.
  int stages() const { return stages_; }

 private:
  Array<std::int64_t> starts_;
  Array<double> weights_, scales_, work_;
  Array<int> targets_, sources_, rows_, columns_, offsets_;
  Array<SolveBatch> batches_;
  int most_work_ = 0, stages_ = 0;
};

}  // namespace overwave
