// Refusals of blocks that no difference scheme could use. Each names the block and an index.
#pragma once

#include "geometry/mapping.hpp"
#include "geometry/plot3d/block.hpp"

namespace overwave {

/// Refuses an axis with one line, edges of zero length, and flat or folded cells.
void check_cells(const Block& block);

/// Refuses a block that touches or overlaps itself, as a C-grid does along its cut.
void check_no_cut(const Block& block, const Mapping& mapping);

/// Refuses cells that change so abruptly that fourth-order differences see a fold.
void check_metrics(const Block& block, const Mapping& mapping);

}  // namespace overwave
