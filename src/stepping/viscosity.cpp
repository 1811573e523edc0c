#include "stepping/viscosity.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/metric.hpp"
#include "stepping/damping.hpp"

namespace overwave {
namespace {

/// The mean of order `power`, by volume, over at most 32 lines an axis.
double mean_bend(const ComponentGrid& grid, double power) {
  IndexBox samples{{0, 0, 0}, {1, 1, 1}};
  for (int k = 0; k < grid.dimension; ++k) samples.hi[k] = std::min(grid.cells(k), 32);
  double sum = 0;
  double volume = 0;
  for_each_node(samples, [&](const Index3& sample) {
    Vec3 index;
    for (int k = 0; k < grid.dimension; ++k) {
      // The lines beyond an overlapping side are left out: most serve only for interpolation.
      const int first = grid.nodes.lo[k] + grid.sides[k][0].added;
      const int cells = grid.cells(k) - grid.sides[k][0].added - grid.sides[k][1].added;
      index[k] = first + (sample[k] + 0.5) * cells / samples.hi[k];
    }
    const Frame tangents = grid.mapping->tangents(index);
    const auto curvature = grid.mapping->second_derivatives(index, grid.dimension);
    double bend = 0;
    for (int k = 0; k < grid.dimension; ++k) {
      bend = std::max(bend, norm(curvature[k][k]) / norm(tangents[k]));
    }
    const double cell = metric_of(tangents).volume;
    sum += cell * std::pow(std::min(bend, 1.0), power);
    volume += cell;
  });
  return std::pow(sum / volume, 1.0 / power);
}

/// The largest cosine of the angle between two axes.
double skew(const LaplacianCoefficients& c, int dimension) {
  double largest = 0;
  for (int k = 0; k < dimension; ++k) {
    for (int l = 0; l < k; ++l) {
      largest = std::max(largest,
                         std::abs(c.cross[k + l - 1]) / (2 * std::sqrt(c.second[k] * c.second[l])));
    }
  }
  return largest;
}

}  // namespace

Viscosity::Viscosity(const Problem& problem, int grid)
    : dimension_(problem.overset.dimension),
      order_(problem.overset.order),
      squared_step_(std::pow(problem.spec.wave_speed * problem.plan.dt, 2)) {
  const UpwindSpec& upwind = problem.spec.scheme.upwind;
  if (upwind.coefficient != UpwindCoefficient::local || damped_in_matrix(problem, grid)) return;
  // With a higher power, one sudden jump of spacing would damp the whole grid.
  bend_ = mean_bend(problem.overset.grids[grid], order_ == 4 ? 1.5 : 2);
  strength_ = upwind.safety;
  room_ = std::clamp(1 - upwind.safety, 0.0, 0.1);
}

double Viscosity::at(const LaplacianCoefficients& c) const {
  // The factors are about twice the least that held the smooth modes of perf/sweep.py.
  const double share =
      order_ == 4 ? 1.7 * std::pow(bend_, 4) : bend_ * (0.33 * bend_ + 0.8 * skew(c, dimension_));
  double least = squared_step_ * c.second[0];
  double sum = 0;
  for (int k = 0; k < dimension_; ++k) {
    least = std::min(least, squared_step_ * c.second[k]);
    sum += squared_step_ * c.second[k];
  }
  const double weight = std::sqrt(std::min(least, 1.0 / dimension_));
  return std::min(strength_ * share * weight / least, room_ / (4 * sum));
}

}  // namespace overwave
