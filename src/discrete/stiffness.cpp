#include "discrete/stiffness.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "discrete/node_roles.hpp"

namespace overwave {
namespace {

/// a / b of a wall that pulls the field back, and zero for any other side.
double spring(const DiscreteGrid& grid, int face) {
  const Boundary* wall = grid.boundary(face);
  return wall == nullptr || wall->b == 0 ? 0 : std::max(wall->a / wall->b, 0.0);
}

/// a h / b along each axis, for the walls that a node lies on.
Vec3 cell_springs(const DiscreteGrid& grid, const Index3& node) {
  const LaplacianCoefficients c = mapped_coefficients(grid, node);
  Vec3 springs;
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    if (depth_beyond(grid, face, node) != 0) continue;
    const int k = face / 2;
    // Where lines bend or stretch, the first difference adds to the weight of the ghost.
    const double ghost_weight = 1 + std::abs(c.first[k]) / (2 * c.second[k]);
    springs[k] += ghost_weight * spring(grid, face) / std::sqrt(c.second[k]);
  }
  return springs;
}

}  // namespace

IndexSet sprung_nodes(const DiscreteGrid& grid, const GridMask& mask) {
  IndexSet nodes;
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    if (spring(grid, face) > 0)
      nodes = nodes | mask.discretisation.clipped(grid.nodes.face(face / 2, face % 2));
  }
  return nodes;
}

double wave_stiffness(const DiscreteGrid& grid, const GridMask& mask) {
  if (mask.discretisation.empty()) return 0;
  double largest = 0;
  IndexSet unlike = mask.discretisation;
  if (grid.is_box()) {
    // Its cells are alike, so the fastest node is the stiffest.
    const Vec3 second = mapped_coefficients(grid, {}).second;
    largest = std::sqrt((second[0] + second[1] + second[2]) * std::pow(grid.survey.fastest, 2) *
                        grid.loss_stiffening);
    if (!grid.relative_speed || !has_supergrid(grid)) return largest;
    unlike = unlike - IndexSet(stated_nodes(grid));
  }
  const std::vector<Span>& spans = unlike.spans();
#pragma omp parallel for schedule(dynamic, 16) reduction(max : largest) if (spans.size() > 256)
  for (auto span = spans.begin(); span < spans.end(); ++span) {
    const int end = grid.repeats(0) ? span->begin + 1 : span->end;
    for (Index3 node = span->first(); node[0] < end; ++node[0]) {
      largest = std::max(largest, stiffness(grid, node));
    }
  }
  return largest;
}

/// With s = a h / b, the second difference across a wall has a mode that alternates in sign and
/// dies away from the wall. Its eigenvalue is 2 + 2 sqrt(1 + s^2), against 4 for the shortest free
/// wave. The opposite wall, N cells away, adds under 3 s / N to s^2. The walls of a corner add up,
/// and at order 4 the mode is less stiff than this.
double wall_stiffness(const DiscreteGrid& grid, const GridMask& mask) {
  double largest = 0;
  for_each_node(sprung_nodes(grid, mask), [&](const Index3& node) {
    const Vec3 springs = cell_springs(grid, node);
    const Vec3 second = squared_speed(grid, node) * mapped_coefficients(grid, node).second;
    double squared = std::pow(stiffness(grid, node), 2);
    for (int k = 0; k < grid.dimension; ++k) {
      const double s = springs[k];
      squared += second[k] * (std::sqrt(1 + s * s + 3 * s / grid.cells(k)) - 1) / 2;
    }
    largest = std::max(largest, squared);
  });
  return std::sqrt(largest);
}

double wave_cfl(const Discretisation& discrete, int grid) {
  const DiscreteGrid& own = discrete.grids[grid];
  const GridMask& mask = discrete.overset.masks[grid];
  if (sprung_nodes(own, mask).empty()) return discrete.plan.cfl[grid];
  return discrete.problem.medium.speed * discrete.plan.dt * wave_stiffness(own, mask);
}

IndexSet stiff_wall_nodes(const DiscreteGrid& grid, const GridMask& mask) {
  std::vector<Index3> nodes;
  for_each_node(sprung_nodes(grid, mask), [&](const Index3& node) {
    const Vec3 springs = cell_springs(grid, node);
    if (*std::max_element(springs.begin(), springs.end()) > 1) nodes.push_back(node);
  });
  return IndexSet(nodes);
}

}  // namespace overwave
