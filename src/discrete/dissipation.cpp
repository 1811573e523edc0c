#include "discrete/dissipation.hpp"

#include <algorithm>
#include <cmath>

#include "discrete/damped_blocks.hpp"
#include "discrete/media/edges.hpp"
#include "discrete/stiffness.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/reach.hpp"

namespace overwave {
namespace {

constexpr double most_upwinded_ratio = 2;

/// Where the speed varies, the ghosts of a Neumann or Robin wall make the step unsymmetric.
/// Damping among the rows of a body is not symmetric either, so a cut box gets only what it needs.
IndexSet unmirrored_walls(const DiscreteGrid& grid, const GridMask& mask) {
  IndexSet walls;
  for (int face = 0; grid.relative_speed && face < 2 * grid.dimension; ++face) {
    const Boundary* wall = grid.boundary(face);
    if (wall == nullptr || wall->b == 0) continue;
    const IndexSet side(grid.nodes.face(face / 2, face % 2));
    if (!grid.cut && !grid.averaged) {
      walls = walls | side;
      continue;
    }
    std::vector<Index3> uneven;
    for_each_node((side & mask.discretisation) - mask.cut, [&](const Index3& node) {
      if (grid.averaged ? !is_mirrored(grid, node, face / 2)
                        : squared_speed(grid, shifted(node, face / 2, -1)) !=
                              squared_speed(grid, shifted(node, face / 2, 1)))
        uneven.push_back(node);
    });
    walls = walls | IndexSet(uneven);
  }
  return walls;
}

struct LineShape {
  double turn;  ///< a mean by volume
  double skew;  ///< the largest
};

/// From at most 32 lines an axis. The mean is of order `power`.
LineShape shape_of_lines(const ComponentGrid& grid, double power) {
  IndexBox samples{{0, 0, 0}, {1, 1, 1}};
  for (int k = 0; k < grid.dimension; ++k) samples.hi[k] = std::min(grid.cells(k), 32);
  double sum = 0;
  double volume = 0;
  double skew = 0;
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
    double turn = 0;
    for (int k = 0; k < grid.dimension; ++k) {
      turn = std::max(turn, norm(curvature[k][k]) / norm(tangents[k]));
    }
    const Metric metric = metric_of(tangents);
    sum += metric.volume * std::pow(std::min(turn, 1.0), power);
    volume += metric.volume;
    skew = std::max(skew, metric.skew(grid.dimension));
  });
  return {std::pow(sum / volume, 1.0 / power), skew};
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

/// The viscosity may take no more of the shortest wave than upwinding leaves.
double viscous_share(const Discretisation& discrete) {
  return std::clamp(1 - discrete.problem.scheme.upwind.safety, 0.0, 0.1) / 4;
}

}  // namespace

bool damped_in_matrix(const Discretisation& discrete, int grid) {
  return discrete.plan.implicit[grid] &&
         discrete.problem.scheme.upwind.type == UpwindType::monolithic;
}

IndexSet nodes_to_damp(const Discretisation& discrete, int number) {
  const UpwindSpec& upwind = discrete.problem.scheme.upwind;
  const DiscreteGrid& grid = discrete.grids[number];
  if (upwind.type == UpwindType::none) return {};
  // The ghosts of a stiff wall would multiply the damping of its first two lines by about a h / b.
  const GridMask& mask = discrete.overset.masks[number];
  // The step round a body is symmetric, and needs none.
  const IndexSet stiff = grid.self_adjoint()
                             ? IndexSet()
                             : star_reach(grid, stiff_wall_nodes(grid, mask), 1) | mask.cut;
  // The field in a matched layer is no smooth continuation, so no difference may reach into one.
  const IndexBox inside = intersection(
      stated_nodes(grid), unmatched_nodes(grid, halo_width(discrete.overset.order_on(number))));
  if (upwind.reach && grid.self_adjoint() && mask.fringe.empty()) return {};
  if (!upwind.reach || !grid.is_box()) return IndexSet(inside) - stiff;
  IndexSet band = mask.fringe | unmirrored_walls(grid, mask);
  for (int axis = 0; axis < grid.dimension; ++axis) {
    const int reach = std::min(*upwind.reach, grid.nodes.extent(axis));
    band = within_grid(grid, band.swept(axis, -reach, reach));
  }
  return (band | coarsely_damped_nodes(discrete, number)).clipped(inside) - stiff;
}

IndexSet damped_nodes(const Discretisation& discrete, int number) {
  const DiscreteGrid& grid = discrete.grids[number];
  IndexSet nodes = nodes_to_damp(discrete, number);
  if (!grid.dense || grid.self_adjoint()) return nodes;
  // High differences across such a jump would move energy from the heavy side to the light one.
  const int reach = halo_width(discrete.overset.order_on(number));
  const IndexSet read = within_grid(grid, star_reach(grid, nodes, reach));
  return nodes -
         within_grid(grid,
                     star_reach(grid, steep_densities(grid, read, most_upwinded_ratio), reach - 1));
}

Region damped_points(const Subdomain& local) {
  return local.advanced & local.region([&](const StoredPatch& patch) {
    return damped_nodes(local.discrete, patch.grid);
  });
}

Dissipation::Dissipation(const Discretisation& discrete, int grid)
    : discrete_(discrete), grid_(grid) {
  const DiscreteGrid& own = discrete.grids[grid];
  if (own.is_box()) {
    LaplacianCoefficients c = mapped_coefficients(own, stated_nodes(own).lo);
    const double squared_cfl = discrete.squared_step() * (c.second[0] + c.second[1] + c.second[2]);
    if (own.relative_speed)
      c.second = std::pow(wave_cfl(discrete, grid), 2) / squared_cfl * c.second;
    box_ = upwind_weights(c);
  } else if (discrete.problem.scheme.upwind.coefficient == UpwindCoefficient::local &&
             !damped_in_matrix(discrete, grid)) {
    // With a higher power, one sudden jump of spacing would damp the whole grid.
    const LineShape shape =
        shape_of_lines(without_layers(own), discrete.overset.order_on(grid) == 4 ? 1.5 : 2);
    turn_ = shape.turn;
    // The skew of a self-adjoint grid feeds waves only through an overlap.
    if (own.self_adjoint() && !discrete.overset.masks[grid].fringe.empty()) steepest_ = shape.skew;
  }
}

/// The factors are about twice the least that held the smooth modes of perf/sweep.py. A term of the
/// third power in the turn still keeps order 4, since a viscosity acts over one cell.
double Dissipation::wanted_viscosity(const LaplacianCoefficients& c) const {
  const int dimension = discrete_.overset.dimension;
  double share = 0;
  if (discrete_.overset.order_on(grid_) == 4) {
    // Skew matters only beyond 45 degrees, where its tangent is 1.
    const double squared_tangent = steepest_ * steepest_ / (1 - steepest_ * steepest_);
    share = std::pow(turn_, 3) * (1.7 * turn_ + 3 * std::max(squared_tangent - 1, 0.0));
  } else {
    const bool self_adjoint = discrete_.grids[grid_].self_adjoint();
    share = turn_ * (0.33 * turn_ + (self_adjoint ? 0.4 * steepest_ : 0.8 * skew(c, dimension)));
  }
  const Vec3 squared_cfl = discrete_.squared_step() * c.second;
  const double least = *std::min_element(squared_cfl.begin(), squared_cfl.begin() + dimension);
  return discrete_.problem.scheme.upwind.safety * share *
         std::sqrt(std::min(least, 1.0 / dimension)) / least;
}

SquareWeights Dissipation::of_squares(const LaplacianCoefficients& c, int axis) const {
  // Each axis has its own bound, so thin cells do not take away the viscosity along them.
  const double viscous = std::min(wanted_viscosity(c) * discrete_.squared_step() * c.second[axis],
                                  viscous_share(discrete_) / discrete_.overset.dimension);
  return {upwind_weights(c)[axis] * c.mass(), viscous * c.mass()};
}

Stencil Dissipation::row(OperatorRows& rows, const Index3& node) const {
  if (rows.grid().self_adjoint()) {
    return SelfAdjointRows(rows).dissipation(
        node, [this](const LaplacianCoefficients& c, int axis) { return of_squares(c, axis); });
  }
  return rows.dissipation(node, at(rows.coefficients(node)), discrete_.overset.order_on(grid_),
                          discrete_.squared_step());
}

/// The paper's nu_p of (29), times the CFL number along each axis. A correction is stable only up
/// to a bound on that number, which does not hold for dissipation in the matrix.
Vec3 Dissipation::upwind_weights(const LaplacianCoefficients& c) const {
  const UpwindSpec& upwind = discrete_.problem.scheme.upwind;
  const bool bounded = !damped_in_matrix(discrete_, grid_);
  const double root = std::sqrt(discrete_.overset.dimension);
  const int power = accuracy_of(discrete_.overset.order_on(grid_)).upwind;
  Vec3 weights;
  for (int axis = 0; axis < discrete_.overset.dimension; ++axis) {
    double cfl = discrete_.problem.medium.speed * discrete_.plan.dt * std::sqrt(c.second[axis]);
    if (bounded && upwind.coefficient == UpwindCoefficient::local) {
      cfl = std::min(cfl, 1 / root);
    } else if (bounded && discrete_.plan.implicit[grid_]) {
      cfl /= discrete_.plan.cfl[grid_];
    }
    weights[axis] = upwind.safety * cfl / (std::pow(4, power) * root);
  }
  return weights;
}

double Dissipation::viscosity(const LaplacianCoefficients& c) const {
  const Vec3 squared_cfl = discrete_.squared_step() * c.second;
  return std::min(wanted_viscosity(c),
                  viscous_share(discrete_) / (squared_cfl[0] + squared_cfl[1] + squared_cfl[2]));
}

}  // namespace overwave
