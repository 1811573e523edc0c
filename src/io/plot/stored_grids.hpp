#pragma once

#include "io/plot/stored_case.hpp"
#include "overset/overset_grid.hpp"

namespace overwave {

/// The grids of a result, from its coordinates and masks: enough to draw on, but without donors.
/// Nodes keep their stored indices; the closing line of a periodic axis is left out.
OversetGrid read_stored_grids(const StoredResult& result, const StoredCase& stored);

}  // namespace overwave
