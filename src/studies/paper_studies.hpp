// The paper's two analyses of stability: von Neumann's on a box, and the eigenvalues of two grids
// in 1D.
#pragma once

#include <array>
#include <vector>

#include "physics/problem.hpp"

namespace overwave {

struct FourierScheme {
  int order = 4;
  double alpha2 = 0, alpha4 = 0;  ///< zero for the explicit scheme
  std::vector<double> cfl;        ///< c dt / h, for each axis
  UpwindType upwind = UpwindType::none;
  int corrections = 1;
  /// The paper's coefficient of dissipation, times 2^(order + 1) times the sum of `cfl`.
  double strength = 0;
};

/// The larger |a| of the mode with these phases k h, one for each axis.
double amplification(const FourierScheme& scheme, const std::vector<double>& phases);

/// The largest over `samples` phases an axis, from pi down. They crowd towards zero as the CFL
/// number grows, since the symbols vary with its product with the phase.
double largest_amplification(const FourierScheme& scheme, int samples);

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
