#include "discrete/node_roles.hpp"

#include <algorithm>

#include "discrete/self_adjoint/summation.hpp"

namespace overwave {

std::optional<int> giving_face(const DiscreteGrid& grid, const Index3& node) {
  std::optional<int> giver;
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const Boundary* wall = grid.boundary(face);
    if (wall == nullptr || wall->b != 0) continue;
    const int depth = depth_beyond(grid, face, node);
    if (depth >= 0 && wall->type == BoundaryType::exact) return face;
    if (depth == 0 && !giver) giver = face;
  }
  return giver;
}

Role role_of(const DiscreteGrid& grid, const GridMask& mask, const Index3& node) {
  if (giving_face(grid, node)) return Role::given;
  if (grid.nodes.contains(node)) {
    if (mask.discretisation.contains(node)) return Role::advanced;
    return mask.fringe.contains(node) ? Role::interpolated : Role::unused;
  }
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    if (depth_beyond(grid, face, node) > 0 && grid.boundary(face) == nullptr) return Role::unused;
  }
  return Role::ghost;
}

double quadrature_weight(const DiscreteGrid& grid, const Index3& node) {
  double weight = 1;
  for (int axis = 0; axis < grid.dimension; ++axis)
    weight *= SummationAxis(grid, axis, std::max(grid.self_adjoint_order, 2)).weight(node[axis]);
  return weight;
}

IndexBox free_nodes(const DiscreteGrid& grid) {
  IndexBox free = grid.nodes;
  for (int face = 0; face < 2 * grid.dimension; ++face) {
    const Boundary* wall = grid.boundary(face);
    if (wall == nullptr || wall->b != 0) continue;
    if (face % 2 == 0) ++free.lo[face / 2];
    if (face % 2 == 1) --free.hi[face / 2];
  }
  return free;
}

IndexSet advanced_nodes(const DiscreteGrid& grid, const GridMask& mask) {
  return mask.discretisation.clipped(free_nodes(grid));
}

}  // namespace overwave
