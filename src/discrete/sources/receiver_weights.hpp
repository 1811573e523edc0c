// Receivers as weights on nodes.
#pragma once

#include "discrete/discretisation.hpp"
#include "discrete/operator_rows.hpp"
#include "overset/grid_finder.hpp"

namespace overwave {

struct ReceiverWeights {
  int grid;
  Stencil stencil;  ///< its nodes are wrapped
};

/// The weights that interpolate the field at a point of the domain.
///
/// A block that a wall pushes off centre is several times less accurate than a centred one, and by
/// a Dirichlet wall the field that it reads is weak. Such a block takes two more lines. One on a
/// mirror does not, so that it stays the transpose of a source's weights there.
ReceiverWeights receiver_weights(const Discretisation& discrete, const PointFinder& finder,
                                 const Vec3& x);

}  // namespace overwave
