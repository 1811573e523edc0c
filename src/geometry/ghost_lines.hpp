#pragma once

#include "geometry/node_table.hpp"

namespace overwave {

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
