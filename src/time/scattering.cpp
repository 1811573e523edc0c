#include "time/scattering.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "discrete/operator_rows.hpp"
#include "overset/grid_finder.hpp"
#include "physics/incident_wave.hpp"
#include "physics/layered_wave.hpp"

namespace overwave {
namespace {

/// The medium in which the incident wave is a solution.
Medium medium_of_wave(const Problem& problem) {
  const IncidentWave& wave = *problem.incident;
  if (wave.layered) return wave.layered->layers().medium();
  Medium own{problem.medium.speed, constant_function(wave.speed, wave.origin),
             problem.medium.density};
  const Vec3 corner = open_box(problem).value().upstream_corner(wave.direction);
  own.varying_density = constant_function(problem.medium.density_at(corner), wave.origin);
  return own;
}

class Scatterer {
 public:
  explicit Scatterer(const Discretisation& discrete)
      : overset_(discrete.overset),
        finder_(overset_),
        grids_(discrete.grids),
        own_grids_(grids_),
        medium_(medium_of_wave(discrete.problem)) {
    for (DiscreteGrid& grid : own_grids_)
      grid.set_medium(medium_, order_on(grid, overset_.order), overset_.bodies && grid.is_box());
  }

  const Medium& medium() const { return medium_; }

  /// Calls visit(way, weight) for the row at x, where `way` leads from its node. Returns the level
  /// of the wave's own loss there, or NaN if x is on no grid.
  template <class Visit>
  double visit_row(const Vec3& x, const Visit& visit) const {
    const std::optional<std::pair<int, Index3>> found = nearest_node(x);
    if (!found) return std::nan("");
    const auto& [number, node] = *found;
    const DiscreteGrid& grid = grids_[number];
    const NodeMedium own = own_grids_[number].medium->at(node), real = grid.medium->at(node);
    const auto alike = [](double a, double b) { return std::abs(a - b) <= 1e-11 * (a + b); };
    if (own.even && real.even && alike(own.squared_speed(), real.squared_speed())) return own.loss;
    Stencil row = row_of(grid, node);
    const double least = 1e-11 * std::abs(row.front().value);
    add(row, row_of(own_grids_[number], node), -1);
    if (std::all_of(row.begin(), row.end(),
                    [&](const Weight& weight) { return std::abs(weight.value) <= least; }))
      return own.loss;
    for (const auto& [other, weight] : row)
      visit(grid.position(other) - grid.position(node), weight * medium_.speed * medium_.speed);
    return own.loss;
  }

 private:
  std::optional<std::pair<int, Index3>> nearest_node(const Vec3& x) const {
    std::vector<Location> places =
        grids_.size() > 1 ? finder_.locations(x) : std::vector<Location>();
    // The walls' conditions ask for places just outside the domain.
    for (int n = 0; n < static_cast<int>(grids_.size()) && places.empty(); ++n) {
      if (n > 0 && !grids_[n].is_box()) continue;
      if (const auto index = grids_[n].mapping->locate(x - grids_[n].offset))
        places.push_back({n, *index});
    }
    std::optional<std::pair<int, Index3>> best;
    double least = HUGE_VAL;
    for (const auto& [grid, index] : places) {
      Index3 node;
      for (int k = 0; k < 3; ++k)
        node[k] = static_cast<int>(std::lround(std::clamp(index[k], -1e9, 1e9)));
      if (!grids_[grid].nodes.grown(overset_.dimension, 2).contains(node)) continue;
      const bool stepped = places.size() == 1 ||
                           overset_.masks[grid].discretisation.contains(grids_[grid].wrapped(node));
      const double distance = norm(index - to_vec3(node)) + (stepped ? 0 : 1e-4);
      if (distance > least - 1e-5) continue;
      least = distance;
      best = {grid, node};
    }
    return best;
  }

  Stencil row_of(const DiscreteGrid& grid, const Index3& node) const {
    OperatorRows rows(grid);
    const int order = order_on(grid, overset_.order);
    Stencil row = rows.laplacian(node, order);
    if (!grid.dense || grid.has_edges()) return row;
    // A self-adjoint grid adds rho c^2 grad(1 / rho) . grad(u) to the paper's row.
    const LaplacianCoefficients c = rows.coefficients(node);
    for (int k = 0; k < grid.dimension; ++k) {
      double slope = 0;
      for (int m = -order / 2; m <= order / 2; ++m)
        slope +=
            centred_weight(order, 1, m) * c.density / grid.medium->at(shifted(node, k, m)).density;
      for (int l = 0; l < grid.dimension; ++l) {
        for (int m = -order / 2; m <= order / 2; ++m)
          add(row, {{shifted(node, l, m),
                     slope * c.flux(k, l) / c.mass() * centred_weight(order, 1, m)}});
      }
    }
    return row;
  }

  OversetGrid overset_;
  PointFinder finder_;
  std::vector<DiscreteGrid> grids_, own_grids_;
  Medium medium_;
};

}  // namespace

Forcing scattering_by_rows(const Discretisation& discrete) {
  const IncidentWave wave = *discrete.problem.incident;
  const auto scatterer = std::make_shared<const Scatterer>(discrete);
  if (const std::optional<double> omega = wave.signal.function->frequency()) {
    return wave.harmonic_scattering([=](const Vec3& x, const Vec3&) -> std::complex<double> {
      std::complex<double> sum = 0;
      const double level = scatterer->visit_row(
          x, [&](const Vec3& way, double weight) { sum += weight * wave.amplitude(x + way); });
      if (level == 0) return sum;
      // The step takes the loss of the total field, and the wave has had its own already.
      return sum - *omega * *omega * scatterer->medium().law.susceptibility(level, *omega) *
                       wave.amplitude(x);
    });
  }
  // The pulse round a node is a Taylor series in its delay.
  const auto moment = [&](int power) {
    const auto shape = [=](const Vec3& x, const Vec3&) {
      double sum = 0;
      const double level = scatterer->visit_row(x, [&](const Vec3& way, double weight) {
        sum += weight * std::pow(-dot(wave.direction, way) / wave.speed, power) / power;
      });
      return std::isnan(level) ? level : sum;
    };
    return harmonic_function(shape, 0, wave.origin);
  };
  return wave.pulse_scattering(discrete.problem.medium.varying_density ? moment(1) : nullptr,
                               moment(2));
}

}  // namespace overwave
