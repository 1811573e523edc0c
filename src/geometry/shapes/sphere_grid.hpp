#pragma once

#include <vector>

#include "geometry/grid_draft.hpp"

namespace overwave {

/// A band round the equator and a cap over each pole. Axes 0 and 1 run along the sphere, longitude
/// and latitude on the band; axis 2 is the radius.
std::vector<GridDraft> draft_sphere(const GridSpec& spec, const SphereSpec& sphere,
                                    const Domain& domain, int order);

}  // namespace overwave
