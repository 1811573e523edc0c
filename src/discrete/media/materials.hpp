#pragma once

#include "overset/overset_grid.hpp"
#include "physics/medium.hpp"

namespace overwave {

/// The medium with the materials of `overset.inclusions` in it. A later body wins.
Medium with_materials(Medium medium, const OversetGrid& overset);

}  // namespace overwave
