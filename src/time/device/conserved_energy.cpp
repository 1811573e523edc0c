#include "time/device/conserved_energy.hpp"

#include <cmath>
#include <vector>

#include "discrete/node_roles.hpp"
#include "kernels/two_pass/conserved_energy.hpp"

namespace overwave {

ConservedEnergy::ConservedEnergy(const DeviceGrid& grid)
    : grid_(grid),
      laplacian_(grid, grid.advanced, grid.levels, grid.levels),
      of_current_(zero_field("overwave::energy_laplacian", grid.layout.size(), grid.single())),
      of_previous_(zero_field("overwave::energy_laplacian", grid.layout.size(), grid.single())) {
  const Discretisation& discrete = grid.discrete;
  if (discrete.takes_two_passes(0)) {
    twice_ = 1.0 / 12;
  } else {
    left_ = discrete.weights(0).left;
  }
  std::vector<double> masses;
  squared_ = PointRows(
      grid, grid.advanced, grid.levels, grid.levels, [&](OperatorRows& rows, const Index3& node) {
        masses.push_back(rows.coefficients(node).mass() * quadrature_weight(rows.grid(), node));
        return left_.square == 0 ? Stencil()
                                 : rows.polynomial(node, {0, 0, 1}, 4, discrete.squared_step());
      });
  masses_ = upload("overwave::masses", masses);
}

double ConservedEnergy::of(const TimeLevels& u) const {
  laplacian_.apply({}, u.current, of_current_);
  laplacian_.apply({}, u.previous, of_previous_);
  const double sum = with_precision(grid_.single(), [&](auto real) {
    return sum_over_indices(
        "overwave::conserved_energy", grid_.space, masses_.size(),
        EnergyTerms<decltype(real)>{squared_.places.data(), masses_.data(), squared_.rows.views(),
                                    u.current.as(real).data(), u.previous.as(real).data(),
                                    of_current_.as(real).data(), of_previous_.as(real).data(),
                                    left_.linear, left_.square, twice_});
  });
  return 0.5 * sum / std::pow(grid_.discrete.plan.dt, 2);
}

}  // namespace overwave
