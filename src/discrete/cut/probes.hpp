#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "discrete/cut/cut_nodes.hpp"

namespace overwave {

/// The fractional index of a point, if it lies in one of these cells of a box or on a side beside
/// one.
std::optional<Vec3> index_among(const IndexSet& cells, const DiscreteGrid& box, const Vec3& x);

/// The cell that such an index belongs to.
Index3 cell_holding(const DiscreteGrid& box, const Vec3& index);

/// The nodes of the cubic that holds at an index, each with its weight there. Empty if the point is
/// in the solid by more than `wall_tolerance`.
std::vector<std::pair<int, double>> cubic_at(const DiscreteGrid& box, const FluidPieces& pieces,
                                             const CutNodes& nodes, const Vec3& index);

}  // namespace overwave
