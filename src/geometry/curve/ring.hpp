#pragma once

#include <memory>

#include "geometry/component_grid.hpp"
#include "geometry/curve/band_map.hpp"
#include "geometry/curve/lines.hpp"
#include "geometry/outline/polyline.hpp"
#include "geometry/stretching.hpp"

namespace overwave::curve {

/// A conformal map F and its first three derivatives at one point.
using MapJet = std::array<Point, 4>;

/// The map at some values of xi along one line of constant eta.
struct Row {
  double eta = 0;
  std::vector<MapJet> jets;

  Points positions() const;
  double largest_stretch() const;
};

Row wall_row(const Wall& wall, const BandMap& map, const std::vector<double>& xi);

/// The row at `eta`, which must be within a cell or so of `from`.
Row next_row(const Row& from, double eta, const BandMap& map, const std::vector<double>& xi);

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
  double step_at_depth = 0;  ///< the longest step in eta that keeps the cells there to the spacing
};

/// The cells are those of a grid of spacing / `fineness`, all scaled by `fineness`, which is at
/// most 1. Throws GridFailure if the rows cannot get far enough from the wall.
Survey survey(const Wall& wall, const Polyline& boundary, const BandMap& map, double spacing,
              double width, double fineness);

/// The wall's lines and the room beyond them. Axis 0 runs along the wall as the user listed it.
struct Ring {
  std::shared_ptr<const Mapping> mapping;
  std::array<int, 2> cells{};
  int outer_room = 0;
  std::array<int, 2> end_room{};  ///< beyond the first and the last line of an open ring
};

/// The orthogonal grid beside a wall, with no cell much larger than `spacing`. `spec` may set its
/// `cells` and `wall_spacing`. Throws GridFailure if it cannot reach far enough from the wall.
/// With `as_released`, the rows in a room may be over twice as far apart, as in old checkpoints.
Ring make_ring(const Outline& outline, const Wall& wall, double spacing, double width,
               const GridSpec& spec, bool as_released = false);

}  // namespace overwave::curve
