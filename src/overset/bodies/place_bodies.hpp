#pragma once

#include <string>
#include <vector>

#include "geometry/bodies/body.hpp"
#include "geometry/component_grid.hpp"

namespace overwave {

/// Reads or makes the surface of each body, checks it, and puts it in its place among the grids.
/// Throws InputError.
Bodies place_bodies(const BodySpecs& specs, const std::vector<ComponentGrid>& grids,
                    std::vector<std::string>& warnings);

}  // namespace overwave
