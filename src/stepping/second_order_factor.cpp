#include "stepping/second_order_factor.hpp"

#include <algorithm>
#include <cmath>

#include "stepping/eliminator.hpp"

namespace overwave {

bool squares_factor(const SchemeSpec& scheme) { return scheme.order == 4 && scheme.alpha4 > 0; }

SharedRows second_order_factor(const Share& share, const KrylovUnknowns& unknowns,
                               const std::vector<double>& volumes, const Communicator& world) {
  const Problem& problem = share.problem;
  const SchemeSpec& scheme = problem.spec.scheme;
  const double sigma =
      squares_factor(scheme) ? std::sqrt(scheme.alpha4) : std::max(scheme.alpha2, 0.0);
  const double scale = sigma * std::pow(problem.spec.wave_speed * problem.plan.dt, 2);
  SharedRows rows(Ownership(world, static_cast<int>(volumes.size())));
  world.together([&] {
    Eliminator eliminator(problem, true, [&](int grid, const Index3& node) {
      return rows.local(unknowns.in_grid(grid, node));
    });
    Eliminator::Sum sum;
    for (const StoredPatch& patch : share.layout.patches()) {
      Differences differences(share.grid(patch));
      for_each_node(unknowns.of_patch(patch.patch), [&](const Index3& node) {
        const double volume = volumes[rows.rows()];
        sum.unknowns.assign({{rows.rows(), volume}});
        for (const Weight& weight : differences.laplacian(node, 2)) {
          eliminator.add(sum, patch.grid, weight.node, -scale * volume * weight.value);
        }
        for (const auto& [column, weight] : sum.unknowns) rows.add(column, weight);
        rows.end_row();
      });
    }
    rows.compress();
  });
  return rows;
}

}  // namespace overwave
