// Why grids cannot be assembled, in the user's terms.
#pragma once

#include <vector>

#include "overset/assembly.hpp"

namespace overwave {

/// Throws InputError if a wall lies behind the wall of an earlier grid, as that of a body outside
/// the domain or inside another body does.
void refuse_hidden_walls(const WallIndex& walls);

/// Throws InputError if the walls of two grids cross or touch, which no spacing cures.
void refuse_crossing_walls(const WallIndex& walls);

struct OrphanReport {
  InputError error;
  bool crowded;  ///< the point that it names does lie in another grid, so smaller cells may help
};

/// Names one of the orphans, and the walls or sides that leave it without a donor.
OrphanReport report_orphans(const std::vector<ComponentGrid>& grids,
                            const std::vector<Orphan>& orphans, const WallIndex& walls,
                            const GridFinder& finder, int order);

}  // namespace overwave
