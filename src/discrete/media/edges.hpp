#pragma once

// The coefficients of `edge_laplacian` (core/stencils.hpp), and the jumps that upwinding must mind.

#include "discrete/discrete_grid.hpp"

namespace overwave {

/// The volume of a grid's first cell.
double unit_volume(const DiscreteGrid& grid);

/// The conductance of the edge ahead of a node: its area over its length and its density. `ahead`
/// is the density at its other end.
double edge_conductance(const DiscreteGrid& grid, const Index3& node, int axis,
                        const NodeMedium& own, double ahead);

/// That of the edges in series from a node to the one `lines` away, which may be behind it.
double span_conductance(const DiscreteGrid& grid, const Index3& node, int axis, int lines);

/// Whether the medium beyond a wall is the image of that inside, on the line through a wall's node.
bool is_mirrored(const DiscreteGrid& grid, const Index3& on_wall, int axis);

/// Those of some nodes between which and a neighbour the medium changes too abruptly for the grid.
IndexSet jumps_among(const DiscreteGrid& grid, const IndexSet& nodes);

/// Those among which the density changes by over this factor from one node to the next.
IndexSet steep_densities(const DiscreteGrid& grid, const IndexSet& nodes, double factor);

}  // namespace overwave
