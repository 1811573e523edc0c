// What the builders of all grid types share.
#pragma once

#include <string>
#include <vector>

#include "geometry/component_grid.hpp"
#include "geometry/stretching.hpp"
#include "overwave/error.hpp"

namespace overwave {

/// The room of a side that nothing in its mapping limits.
inline constexpr int ample_room = 64;

/// A grid whose `nodes` are not yet set, so that its size can be told even if no int holds it.
struct GridDraft {
  ComponentGrid grid;
  Vec3 cells;
  std::vector<std::string> notes;

  double node_count() const;
};

/// Reads `hole.toml:14: grid "hole": cause`.
InputError grid_error(const GridSpec& spec, const std::string& cause, const std::string& remedy);

/// A grid with its name, origin and dimension; `build_grids` sets family and offset.
ComponentGrid start_grid(const GridSpec& spec, int dimension);

/// A wall if the case makes the side of this name one, else an overlapping side with `room`.
Side named_side(const GridSpec& spec, const std::string& name, int room = 0);

/// Refuses a wall on any side but these.
void check_side_names(const GridSpec& spec, const std::vector<std::string>& names);

/// The division of one axis by the case's spacing or by the grid's `cells`, with no walls yet.
/// Refuses `cells` that are not one count an axis, or fewer than `least` along this one.
Division divide_axis(const GridSpec& spec, const Domain& domain, int dimension, int axis,
                     double length, int least = least_cells);

/// Refuses a division whose cells would change too fast for the differences, or vanish in
/// round-off at coordinates of size `magnitude`.
Stretching checked_stretching(const GridSpec& spec, const Division& division, double magnitude);

/// Sets `nodes`. Refuses a size that cannot be indexed.
ComponentGrid finish_grid(const GridSpec& spec, GridDraft draft);

}  // namespace overwave
