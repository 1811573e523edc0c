// How each node of a grid, ghosts included, comes by its value.
#pragma once

#include <optional>

#include "discrete/operator_rows.hpp"

namespace overwave {

enum class Role {
  advanced,      ///< by the time step: an unknown of the problem
  given,         ///< by data: on a Dirichlet wall, or on or beyond an `exact` side
  interpolated,  ///< from another grid
  ghost,         ///< beyond a wall, by its conditions
  unused
};

/// How many lines a node lies beyond a side; zero on it and negative inside.
inline int depth_beyond(const DiscreteGrid& grid, int face, const Index3& node) {
  const int beyond = node[face / 2] - grid.nodes.end(face / 2, face % 2);
  return face % 2 == 0 ? -beyond : beyond;
}

/// The side whose data is the node's value, if any.
std::optional<int> giving_face(const DiscreteGrid& grid, const Index3& node);

/// Periodic indices must be in range.
Role role_of(const DiscreteGrid& grid, const GridMask& mask, const Index3& node);

/// The share of a cell that a node stands for: half for each wall that it is on, or on a
/// self-adjoint grid its weight in summation by parts.
double quadrature_weight(const DiscreteGrid& grid, const Index3& node);

/// The nodes that lie on no side whose data gives their values.
IndexBox free_nodes(const DiscreteGrid& grid);

/// The discretisation points that data does not give.
IndexSet advanced_nodes(const DiscreteGrid& grid, const GridMask& mask);

/// Visits the nodes of a block of `width` nodes an axis, counted from its corner, with their
/// weights in the interpolation to a fractional index.
template <class Visit>
void for_each_block_weight(int dimension, const Vec3& index, int width, Visit&& visit) {
  std::array<std::array<double, widest_stencil>, 3> weights{{{1}, {1}, {1}}};
  IndexBox block;
  for (int axis = 0; axis < dimension; ++axis) {
    for (int m = 0; m < width; ++m) weights[axis][m] = lagrange_weight(width, m, index[axis]);
    block.hi[axis] = width;
  }
  for_each_node(block, [&](const Index3& n) {
    visit(n, weights[0][n[0]] * weights[1][n[1]] * weights[2][n[2]]);
  });
}

/// The same for a donor block, with the nodes in its grid, wrapped.
template <class Visit>
void for_each_donor_node(const ComponentGrid& grid, const Donor& donor, int width, Visit&& visit) {
  for_each_block_weight(grid.dimension, donor.index, width, [&](const Index3& n, double weight) {
    visit(grid.wrapped(shifted(donor.corner, n)), weight);
  });
}

}  // namespace overwave
