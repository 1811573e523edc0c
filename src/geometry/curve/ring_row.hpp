#pragma once

#include "geometry/curve/band_map.hpp"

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

}  // namespace overwave::curve
