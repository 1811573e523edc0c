#pragma once

#include <cstdint>
#include <vector>

#include "discrete/subdomain.hpp"
#include "linear/shared_rows.hpp"

namespace overwave {

/// Numbers the advanced points of the blocks that are not factored: by rank, then by patch, then
/// in storage order. Every rank can number any point.
class KrylovUnknowns {
 public:
  explicit KrylovUnknowns(const Discretisation& discrete);

  /// Empty for a patch of any other grid.
  const IndexSet& of_patch(int patch) const { return patches_[patch].nodes; }

  std::int64_t in_patch(int patch, const Index3& node) const;
  std::int64_t in_grid(int grid, const Index3& node) const {
    return in_patch(partition_.owner(grid, node), node);
  }

 private:
  struct Numbered {
    IndexSet nodes;
    std::vector<std::int64_t> firsts;  ///< by span
  };

  const Partition& partition_;
  std::vector<Numbered> patches_;
};

/// The implicit matrix is near a power of B = I - sigma (c dt)^2 L2, at any CFL number: its square
/// with sigma^2 = alpha4, or B itself with sigma = alpha2 where there is no fourth-order term.
inline bool squares_factor(const StepPlan& plan) {
  return plan.scheme.implicit_step.left.square > 0;
}

/// This rank's rows of B on the Krylov unknowns, each times its point's volume. Collective.
SharedRows second_order_factor(const Subdomain& local, const KrylovUnknowns& unknowns,
                               const std::vector<double>& volumes, const Communicator& world);

}  // namespace overwave
