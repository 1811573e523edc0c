#pragma once

#include <array>
#include <vector>

#include "core/index_box.hpp"
#include "geometry/mapping.hpp"

namespace overwave {

/// The positions of a structured grid's nodes.
struct NodeTable {
  int dimension = 2;
  IndexBox nodes;  ///< along a periodic axis lo is 0, and the closing line is not repeated
  std::array<bool, 3> periodic{};
  std::vector<Vec3> points;  ///< axis 0 fastest

  Vec3& operator[](const Index3& node) { return points[nodes.offset(node)]; }
  const Vec3& operator[](const Index3& node) const { return points[nodes.offset(node)]; }
};

inline double determinant(const Frame& frame) { return dot(frame[0], cross(frame[1], frame[2])); }

/// The cells between these nodes, each named by its lowest corner.
IndexBox cells_between(IndexBox nodes, int dimension);

/// 1 for a right-handed cell and -1 for a left-handed one; 0 if it is flat or folded at a corner.
int cell_handedness(const NodeTable& table, const Index3& cell);

/// A grid's nodes, continued past its sides.
struct ExtendedTable {
  NodeTable table;
  /// [axis][low, high]: whether the side's first two ghost lines were extrapolated at full order.
  std::array<std::array<bool, 2>, 3> smooth{};
};

/// Adds `layers` lines beyond every side: copies along a periodic axis, else extrapolated with
/// degree five, or with less where that would follow noise or fold a cell. Each axis must have six
/// lines, and no cell may be folded.
ExtendedTable with_ghost_lines(const NodeTable& grid, int layers);

}  // namespace overwave
