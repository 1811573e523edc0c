// The paper's model of an overset grid: two uniform grids on a line, between Dirichlet walls.
#pragma once

#include <array>

namespace overwave {

/// The left grid has `cells[0]` unknowns from its wall on, and the right one `cells[1]` up to its
/// wall. Each has order / 2 + 1 interpolation points beyond them.
struct LineGrids {
  std::array<int, 2> cells;
  std::array<double, 2> spacing;
  double length;  ///< between the walls
};

struct LineScheme {
  int order = 2;
  std::array<bool, 2> implicit{};  ///< left and right
  double cfl = 0.9;                ///< on the explicit grids, or on both if neither is
  double alpha2 = 1.0 / 4, alpha4 = 1.0 / 12;
  int corrections = 1;
  double safety = 0.9;  ///< the share of the shortest wave that a correction removes
};

/// On [-1, 1], with 10 cells on the right from 0.5, and cells `ratio` times as long on the left.
/// The overlap is the least for which centred donors are all unknowns.
LineGrids paper_grids(double ratio, int order);

/// The largest |a| of the step.
double line_amplification(const LineGrids& grids, const LineScheme& scheme);

}  // namespace overwave
