#pragma once

#include <vector>

#include "io/pictures/slice.hpp"
#include "overset/bounds.hpp"

namespace overwave::pictures {

/// The extents of the curved walls. Patches of one wall, such as a sphere's, count as one body.
std::vector<Bounds> find_bodies(const OversetGrid& overset);

/// The used parts of all walls where they meet the slice's plane, as chains of points.
std::vector<std::vector<Vec3>> trace_walls(const OversetGrid& overset, const Slice& slice);

}  // namespace overwave::pictures
