// Fine boxes that are only a few cells of a coarser box across.
#pragma once

#include <string>
#include <vector>

#include "geometry/component_grid.hpp"

namespace overwave {

/// Upwinding alone copes with a grid that is up to this many times finer than its neighbour.
inline constexpr double plain_refinement = 2.1;

/// A finer grid is also damped on blocks, to this many of the neighbour's cells from their overlap.
/// The neighbour's donors lie within six.
inline constexpr int coarse_band_cells = 8;

/// How many steps along each of these tangents cross one cell of another grid.
Vec3 refinement_ratios(const Frame& tangents, const Metric& other, int dimension);

/// Adds lines to such boxes until that band fits along each axis, or the coarser box has no more
/// room. Fewer blocks leave trapped waves undamped, and by a wall they feed the smoothest modes.
/// Returns a note for each [[grid]] table that has changed.
std::vector<std::string> widen_small_boxes(std::vector<ComponentGrid>& grids);

}  // namespace overwave
