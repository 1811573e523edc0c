#include "time/matrix_free/polynomial.hpp"

#include <algorithm>
#include <cmath>

#include "discrete/node_roles.hpp"
#include "discrete/stiffness.hpp"
#include "overset/reach.hpp"

namespace overwave {
namespace {

/// The series is like a mean over leapfrog substeps that span this many steps. With under 1.8, no
/// smooth mean keeps f below 4.
constexpr double spanned_steps = 2;

constexpr double stiff_level = 2.2;

/// Two explicit passes are stable up to a CFL number of 1.5.
constexpr double soft_cfl = 1.2;

/// The substeps are at the default CFL number of explicit steps. The floor leaves enough of them to
/// meet three conditions smoothly.
double largest_eigenvalue(double cfl) {
  return second_difference_symbol(4, pi) * std::pow(std::max(cfl, 3.0) / usual_cfl(4), 2);
}

/// The quotient of a Chebyshev series by 1 - x.
std::vector<double> over_one_minus_x(const std::vector<double>& series) {
  std::vector<double> quotient(series.size() + 1);
  for (std::size_t j = series.size() - 1; j > 0; --j)
    quotient[j - 1] = 2 * (quotient[j] - series[j]) - quotient[j + 1];
  quotient[0] /= 2;
  quotient.resize(series.size() - 1);
  return quotient;
}

}  // namespace

int polynomial_degree(double cfl) {
  return static_cast<int>(std::ceil(spanned_steps * std::sqrt(largest_eigenvalue(cfl)) / 2)) - 1;
}

/// f is the sum of w_j (1 - T_j). The weights are a cubic in j^2 that falls to zero just past the
/// last, so that f and its slope hardly ripple at large z.
StepSeries::StepSeries(double cfl) : largest(largest_eigenvalue(cfl)) {
  const int degree = polynomial_degree(cfl);
  const double scale = 2 / largest;
  const auto shapes = [&](int j) {
    const double s = std::pow(j / (degree + 1.0), 2);
    return (j == 0 ? 0.5 : 1) * (1 - s) * Vec3{1, s, s * s};
  };
  // The level, f'(0) = 1 and -f''(0) = 1/6, as three equations for the cubic.
  Vec3 sum, slope, bend;
  for (int j = 0; j <= degree; ++j) {
    const double square = 1.0 * j * j;
    sum = sum + shapes(j);
    slope = slope + scale * square * shapes(j);
    bend = bend + scale * scale * square * (square - 1) / 3 * shapes(j);
  }
  const Vec3 cubic =
      1 / dot(sum, cross(slope, bend)) *
      (stiff_level * cross(slope, bend) + cross(bend, sum) + 1.0 / 6 * cross(sum, slope));
  for (int j = 0; j <= degree; ++j)
    coefficients.push_back(-std::pow(scale, 3) * dot(cubic, shapes(j)));
  // The remainders are the terms up to z^2.
  for (int n = 0; n < 3; ++n) coefficients = over_one_minus_x(coefficients);
}

Region stiff_points(const Subdomain& local) {
  const Discretisation& discrete = local.discrete;
  constexpr int margin = 2;
  const double soft = soft_cfl / std::sqrt(discrete.squared_step());
  return local.advanced & local.region([&](const StoredPatch& patch) {
    if (discrete.plan.matrix_free[patch.grid] != MatrixFree::polynomial) return IndexSet();
    const DiscreteGrid& grid = local.grid(patch);
    const IndexSet near = within_grid(grid, IndexSet(patch.nodes.grown(grid.dimension, margin)));
    std::vector<Index3> stiff;
    for_each_node(near & local.mask(patch).discretisation, [&](const Index3& node) {
      if (stiffness(grid, node) > soft) stiff.push_back(node);
    });
    const IndexSet all = IndexSet(stiff) | sprung_nodes(grid, local.mask(patch));
    return within_grid(grid, cube_reach(grid, all, margin));
  });
}

}  // namespace overwave
