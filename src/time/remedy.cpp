#include "time/remedy.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "discrete/damped_blocks.hpp"
#include "discrete/media/edges.hpp"
#include "discrete/node_roles.hpp"
#include "geometry/absorbing_layer.hpp"
#include "overset/assembly.hpp"

namespace overwave {
namespace {

/// Across a cell. A mode with less has over ten points to a wavelength.
constexpr double smooth_phase = 0.6;

/// A feature of the grids is blamed for a mode whose peak is within this many cells of it.
constexpr int blamed_cells = 4;

/// A cause that holds wherever the mode lies, or nothing.
std::string fault_of_grid(const Discretisation& discrete, std::size_t number) {
  const DiscreteGrid& grid = discrete.grids[number];
  const SchemeSpec& scheme = discrete.problem.scheme;
  const double cfl = discrete.plan.cfl[number];
  const double limit =
      explicit_limit(accuracy_of(discrete.overset.order_on(static_cast<int>(number))));
  if (cfl > limit && !discrete.plan.implicit[number]) {
    return fmt::format(R"(Grid "{}" is explicit at CFL {:.3g}. Lower time.cfl or time.dt to bring )"
                       "it below {:.3g}, or step it implicitly.",
                       grid.name, cfl, limit);
  }
  if (cfl > 1 && !stable_at_any_step(scheme.order, scheme.alpha2, scheme.alpha4)) {
    return "scheme.alpha2 and scheme.alpha4 are too small for long steps. Return them to 1/4 and "
           "1/12.";
  }
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const Boundary* wall = grid.boundary(face);
    if (wall == nullptr || wall->a * wall->b >= 0) continue;
    return fmt::format(R"(The Robin wall {} of grid "{}" feeds energy in, so the true solution )"
                       "may grow too. Give a and b the same sign.",
                       grid.sides[face / 2][face % 2].name, grid.name);
  }
  return "";
}

// Each of these gives the remedy for one feature of a grid, or nothing if a node is not near one.

std::string for_a_jump(const Discretisation& discrete, int number, const Index3& node) {
  const DiscreteGrid& grid = discrete.grids[number];
  if (!grid.relative_speed) return "";
  const IndexBox near =
      IndexBox{node, shifted(node, {1, 1, 1})}.grown(grid.dimension, blamed_cells);
  const IndexSet nodes = discrete.overset.masks[number].discretisation.clipped(near);
  if (jumps_among(grid, nodes.clipped(stated_nodes(grid))).empty()) return "";
  return "The density or the speed jumps there. Smooth it over about four cells, or move the "
         "overlaps and walls away from the jump.";
}

std::string for_a_layer(const Discretisation& discrete, int number, const Index3& node) {
  const DiscreteGrid& grid = discrete.grids[number];
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const int axis = face / 2;
    const int beyond = (node[axis] - stated_nodes(grid).end(axis, face % 2)) * (face % 2 * 2 - 1);
    if (!is_absorbing(grid, axis, face % 2) || beyond < -blamed_cells) continue;
    return fmt::format(R"(That is by the absorbing side {} of grid "{}". {}.)",
                       grid.sides[axis][face % 2].name, grid.name,
                       grid.boundary(face)->width || grid.boundary(face)->cells
                           ? "Raise its `width` or `cells`, or leave that out"
                           : "Move the side further from other grids, and from changes of speed");
  }
  return "";
}

std::string for_skew(const Discretisation& discrete, int number, const Index3& node) {
  const DiscreteGrid& grid = discrete.grids[number];
  const double degrees =
      std::asin(metric_at(*grid.mapping, to_vec3(node)).skew(grid.dimension)) * 180 / pi;
  if (degrees < 10) return "";
  if (!grid.self_adjoint()) {
    return fmt::format(
        R"(The lines of grid "{}" are {:.0f} degrees from right angles there. Set )"
        R"(scheme.operator = "self-adjoint", make them cross squarely, or refine it.)",
        grid.name, degrees);
  }
  return fmt::format(R"(The lines of grid "{}" are {:.0f} degrees from right angles there. Make )"
                     "them cross squarely where it overlaps, or refine it.",
                     grid.name, degrees);
}

std::string for_a_robin_wall(const Discretisation& discrete, int number, const Index3& node) {
  const DiscreteGrid& grid = discrete.grids[number];
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const Boundary* wall = grid.boundary(face);
    if (wall == nullptr || wall->is_open() || wall->a * wall->b == 0) continue;
    const double cell = norm(grid.mapping->tangents(to_vec3(node))[face / 2]);
    const double stiffness = wall->a * cell / wall->b;
    if (depth_beyond(grid, face, node) < -blamed_cells || stiffness < 1) continue;
    return fmt::format(R"(The Robin wall {} of grid "{}" is stiff there, with a h / b = {:.3g}. )"
                       "Give the grid a `wall_spacing` under {:.2g}, or make the wall Dirichlet.",
                       grid.sides[face / 2][face % 2].name, grid.name, stiffness,
                       wall->b / wall->a);
  }
  return "";
}

std::string for_refinement(const Discretisation& discrete, int number, const Index3& node) {
  if (!coarsely_damped_nodes(discrete, number).contains(node)) return "";
  return fmt::format(
      R"(Grid "{}" is much finer than its neighbour there. Set )"
      "scheme.upwind.corrections = {}, make that grid larger, or lower domain.spacing.",
      discrete.grids[number].name, 2 * discrete.problem.scheme.upwind.corrections);
}

/// The remedy that fits a place, in any of the grids that hold it, or nothing.
std::string remedy_at(const Discretisation& discrete, int grid, const Index3& node) {
  std::vector<std::pair<int, Index3>> places{{grid, node}};
  const PointFinder finder(discrete.overset);
  for (const Location& at : finder.locations(discrete.grids[grid].position(node))) {
    if (at.grid != grid)
      places.emplace_back(at.grid, nearest_node(discrete.grids[at.grid], at.index));
  }
  for (const auto feature : {for_a_jump, for_skew, for_a_robin_wall, for_refinement, for_a_layer}) {
    for (const auto& [number, nearest] : places) {
      if (std::string remedy = feature(discrete, number, nearest); !remedy.empty()) return remedy;
    }
  }
  return "";
}

}  // namespace

double least_alpha4(double alpha2) {
  return alpha2 / 4 - 1.0 / 48 + 8.0 / 9 * std::pow(std::max(0.25 - alpha2, 0.0), 2);
}

bool stable_at_any_step(int order, double alpha2, double alpha4) {
  return order == 2 ? alpha2 >= 0.25 : alpha2 >= 1.0 / 12 && alpha4 >= least_alpha4(alpha2);
}

std::string remedy_for_growth(const Discretisation& discrete, int grid, const Index3& node,
                              double frequency) {
  for (std::size_t number = 0; number < discrete.grids.size(); ++number) {
    if (std::string fault = fault_of_grid(discrete, number); !fault.empty()) return fault;
  }
  const UpwindSpec& upwind = discrete.problem.scheme.upwind;
  const UpwindSpec usual;
  if (upwind.type == UpwindType::none) {
    return R"(Overlapping and curved grids need damping. Set scheme.upwind.type = "corrector".)";
  }
  if (upwind.corrections < usual.corrections || upwind.safety != usual.safety ||
      upwind.coefficient != usual.coefficient ||
      upwind.reach.value_or(*usual.reach) < usual.reach) {
    return "Return [scheme.upwind] to its defaults: two corrections, safety 0.9, the local "
           "coefficient and a reach of 8.";
  }
  if (std::string remedy = remedy_at(discrete, grid, node); !remedy.empty()) return remedy;
  const double spacing = discrete.problem.domain.spacing.value_or(HUGE_VAL);
  if (frequency * spacing < smooth_phase * discrete.problem.medium.speed) {
    for (const DiscreteGrid& other : discrete.grids) {
      if (other.mapping->orthogonal()) continue;
      return fmt::format(R"(The mode is smooth, so upwinding cannot damp it. Refine grid "{}", or )"
                         "make its lines cross at right angles. If the run is short, ignore it.",
                         other.name);
    }
    return fmt::format(
        "The mode is smooth, so upwinding hardly damps it. Set scheme.upwind.corrections = {}, or "
        "halve domain.spacing. If the run is short, ignore it.",
        4 * upwind.corrections);
  }
  return fmt::format(R"(Set scheme.upwind.corrections = {} and lower time.cfl by a third. If the )"
                     R"(mode stays, give grid "{}" square cells at its walls and overlaps.)",
                     2 * upwind.corrections, discrete.grids[grid].name);
}

}  // namespace overwave
