#include "time/second_order_factor.hpp"

#include <algorithm>
#include <cmath>

#include "time/eliminator.hpp"

namespace overwave {

SharedRows second_order_factor(const Subdomain& local, const KrylovUnknowns& unknowns,
                               const std::vector<double>& volumes, const Communicator& world) {
  const Discretisation& discrete = local.discrete;
  const StepPolynomial& left = discrete.plan.scheme.implicit_step.left;
  const double sigma =
      squares_factor(discrete.plan) ? std::sqrt(left.square) : std::max(-left.linear, 0.0);
  const double scale = sigma * discrete.squared_step();
  SharedRows rows(Ownership(world, static_cast<int>(volumes.size())));
  world.together([&] {
    Eliminator eliminator(discrete, true, [&](int grid, const Index3& node) {
      return rows.local(unknowns.in_grid(grid, node));
    });
    Eliminator::Sum sum;
    for (const StoredPatch& patch : local.layout.patches()) {
      OperatorRows operators(local.grid(patch));
      for_each_node(unknowns.of_patch(patch.patch), [&](const Index3& node) {
        const double volume = volumes[rows.rows()];
        sum.unknowns.assign({{rows.rows(), volume}});
        for (const Weight& weight : operators.laplacian(node, 2)) {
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
