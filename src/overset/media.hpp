// What is added to the grids once they are assembled: absorbing layers and a varying speed.
// Until then an absorbing side is a wall like any other, so no body or donor gets into a layer.
#pragma once

#include <string>
#include <vector>

#include "overset/overset_grid.hpp"

namespace overwave {

/// Throws InputError if an absorbing side is not clear of other grids, or if the speed is not
/// positive at a used node.
void add_media(OversetGrid& overset, const CaseSpec& spec, std::vector<std::string>& notes);

/// The grids as the case states them, without layers.
OversetGrid stated_part(OversetGrid overset);

}  // namespace overwave
