// The compatibility conditions of a wall, as stencils.
#pragma once

#include <vector>

#include "discrete/operator_rows.hpp"

namespace overwave {

/// The node `lines` further out through a side.
Index3 outwards(const Index3& node, int face, int lines);

/// A stencil's weights on one ghost layer, summed along the wall.
double lumped(const DiscreteGrid& grid, const Stencil& stencil, int face, int layer);

/// stencil(u) = the data's time derivative of order 2 * derivative, over c^(2 * derivative).
struct Condition {
  Stencil stencil;
  int derivative;
};

std::vector<Condition> compatibility_conditions(OperatorRows& rows, const Index3& node, int face,
                                                bool dirichlet, int order);

/// The lines to step along a wall for the cells to look about square. On cells much longer across
/// the wall than along it, each correction would multiply a ripple by a power of their ratio.
Index3 squaring_stride(const DiscreteGrid& grid, const Index3& on_wall, int axis);

/// Whether the cell nearest to a node is more than three times as long as it is wide.
bool is_slender(const DiscreteGrid& grid, Index3 node);

}  // namespace overwave
