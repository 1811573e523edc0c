#pragma once

#include "geometry/curve/lines.hpp"
#include "geometry/curve/ring_row.hpp"
#include "geometry/outline/polyline.hpp"
#include "geometry/stretching.hpp"

namespace overwave::curve {

/// How many cells of the grid outside a ring must fit between the wall and the ring's edge.
inline constexpr double reach_cells = 7;

inline constexpr const char* too_narrow =
    "the outline has a gap or a hollow too narrow for its grid";

/// How near a row comes to the wall, and where.
struct Clearance {
  double distance = Bounds::far;
  int column = 0;
};

Clearance clearance(const Row& row, const Polyline& wall);

/// What a first march from the wall, along the lines through its samples, finds the grid to need.
struct Survey {
  CellSizes along;
  Division across;
  double depth = 0;  ///< the eta at which the grid is as wide as asked; `across` may go further
};

/// The cells are those of a grid of spacing / `fineness`, all scaled by `fineness`, which is at
/// most 1. Throws GridFailure if the rows cannot get far enough from the wall.
Survey survey(const Wall& wall, const Polyline& boundary, const BandMap& map, double spacing,
              double width, double fineness);

}  // namespace overwave::curve
