#include "discrete/layer_stretches.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/absorbing_layer.hpp"

namespace overwave {
namespace {

/// By the count of cells, as perf/layer_design.py prints them.
const std::vector<std::vector<Stretch>>& designs() {
  static const std::vector<std::vector<Stretch>> table{
      // At most 3.6e-01 comes back, for a horizon of 250 cells.
      {{4.06, 2.93, 0.0202}},
      // At most 8.8e-02 comes back, for a horizon of 250 cells.
      {{1, 3.24, 0.138}, {9.74, 3.89, 0.00985}},
      // At most 1.9e-02 comes back, for a horizon of 250 cells.
      {{1.48, 2.86, 0.00428}, {1, 4.14, 0.447}, {9.34, 7.21, 0.128}},
      // At most 4.4e-03 comes back, for a horizon of 250 cells.
      {{1, 1.96, 0.367}, {1, 2.54, 0.00245}, {14.8, 4.3, 0.0399}, {1, 11.3, 0.433}},
      // At most 1.1e-03 comes back, for a horizon of 250 cells.
      {{1, 1.94, 0.542},
       {1, 2.28, 0.0014},
       {1, 3.85, 0.269},
       {12.9, 4.17, 0.0239},
       {4.46, 11.7, 0.252}},
      // At most 3.3e-04 comes back, for a horizon of 250 cells.
      {{1, 1.59, 0.56},
       {1, 2.1, 0.0008},
       {1, 2.18, 0.269},
       {11.8, 3.43, 0.014},
       {3.63, 7.22, 0.0966},
       {1, 15.8, 0.616}},
      // At most 8.0e-05 comes back, for a horizon of 250 cells.
      {{1, 1.5, 0.726},
       {1, 2.25, 0.000975},
       {1, 2.84, 0.00878},
       {1, 4.04, 0.617},
       {2.07, 7.3, 0.436},
       {11.8, 5.48, 0.0463},
       {6.15, 11.9, 0.288}},
      // At most 2.3e-05 comes back, for a horizon of 250 cells.
      {{1, 1.2, 0.754},
       {1, 2.21, 0.0008},
       {1, 2.31, 0.00571},
       {1, 2.92, 0.605},
       {1.81, 4.95, 0.437},
       {11.8, 4.57, 0.0272},
       {5.52, 7.93, 0.121},
       {1.82, 16.7, 0.595}},
      // At most 6.9e-06 comes back, for a horizon of 250 cells.
      {{1, 1.06, 0.8},
       {1, 2.21, 0.0039},
       {1, 2.22, 0.0008},
       {1, 2.46, 0.562},
       {1, 3.23, 0.443},
       {11.1, 4.17, 0.0205},
       {7.08, 6.99, 0.0833},
       {1.29, 9.07, 0.51},
       {5.53, 13.6, 0.384}},
      // At most 1.9e-06 comes back, for a horizon of 250 cells.
      {{1, 0.936, 0.862},
       {1, 2.23, 0.0008},
       {1, 2.29, 0.00298},
       {1, 2.38, 0.786},
       {1, 3.09, 0.0155},
       {1, 5.76, 0.836},
       {2.31, 7.27, 0.546},
       {11.3, 5.65, 0.0422},
       {5.85, 9.06, 0.153},
       {2.69, 16.8, 0.592}},
      // At most 2.0e-06 comes back, for a horizon of 500 cells.
      {{1, 0.93, 0.855},
       {1, 2.22, 0.00143},
       {1, 2.24, 0.0004},
       {1, 2.3, 0.754},
       {1, 3.45, 0.00811},
       {1, 5.12, 0.743},
       {3.24, 6.05, 0.492},
       {15, 6.33, 0.0251},
       {11.2, 10.1, 0.088},
       {1, 15, 0.507},
       {9.33, 18.5, 0.357}},
      // At most 2.0e-06 comes back, for a horizon of 1000 cells.
      {{1, 0.939, 0.865},
       {1, 2.22, 0.000713},
       {1, 2.24, 0.0002},
       {1, 2.27, 0.746},
       {1, 3.62, 0.00419},
       {1, 4.99, 0.723},
       {3.65, 5.84, 0.489},
       {3.68, 10, 0.368},
       {21.6, 6.82, 0.0136},
       {14.2, 11.9, 0.0507},
       {10.4, 18.6, 0.167},
       {4.27, 36.7, 0.651}},
  };
  return table;
}

}  // namespace

/// The echo is a product over the cells, so two designs together send back the product of theirs.
std::vector<Stretch> layer_stretches(int cells, Precision precision) {
  std::vector<Stretch> stretches;
  for (auto left = static_cast<std::size_t>(cells); left > 0; left = cells - stretches.size()) {
    const std::vector<Stretch>& more = designs()[std::min(left, designs().size()) - 1];
    stretches.insert(stretches.end(), more.begin(), more.end());
  }
  std::stable_sort(stretches.begin(), stretches.end(), [](const Stretch& a, const Stretch& b) {
    return a.kappa + 4 * a.sigma < b.kappa + 4 * b.sigma;
  });
  // A static field sees a cell that is s = sigma / alpha wide, and so a stiffness of 1 / s^2. That
  // must outweigh the rounding of the weights, or the field would grow.
  const double widest = precision == Precision::single_words ? 400 : HUGE_VAL;
  for (Stretch& cell : stretches) cell.alpha = std::max(cell.alpha, cell.sigma / widest);
  return stretches;
}

double cells_a_step(const Discretisation& discrete, int grid, int face) {
  const DiscreteGrid& box = discrete.grids[grid];
  double least = HUGE_VAL, most = 0;
  const IndexBox side = stated_nodes(box).face(face / 2, face % 2);
  for_each_node(box.relative_speed ? side : IndexBox(), [&](const Index3& node) {
    const double squared = squared_speed(box, node);
    least = std::min(least, squared);
    most = std::max(most, squared);
  });
  return discrete.problem.medium.speed * std::pow(least * most, 0.25) * discrete.plan.dt /
         box.layer->lines[face / 2][face % 2].front().width;
}

}  // namespace overwave
