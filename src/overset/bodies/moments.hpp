// Exact integrals of monomials over a part of a cell and over its walls. The coordinates are those
// from the middle of the cell.
#pragma once

#include <vector>

#include "overset/bodies/fragments.hpp"

namespace overwave {

/// The product of two cubics has this many powers along an axis.
inline constexpr int all_powers = 7;

/// The integrals of x^i y^j z^k, with each power under `powers`. In 2D k is 0.
struct Moments {
  Moments() = default;
  Moments(int dimension, int count)
      : powers(count),
        values(static_cast<std::size_t>(count) * count * (dimension == 3 ? count : 1)) {}

  /// Those of the whole cell.
  static Moments whole(int dimension);

  double& operator()(const Index3& n) { return values[(n[2] * powers + n[1]) * powers + n[0]]; }
  double operator()(const Index3& n) const {
    return values[(n[2] * powers + n[1]) * powers + n[0]];
  }
  double total() const { return values.front(); }
  int layers() const { return static_cast<int>(values.size()) / (powers * powers); }
  IndexBox range() const { return {{}, {powers, powers, layers()}}; }

  int powers = 0;
  std::vector<double> values;
};

/// The walls of a piece that have one condition.
struct WallMoments {
  WallTag wall;
  int body;  ///< one of those that they belong to
  /// Lengths are in units of the least size of a cell, and the cell has a volume of 1.
  Moments area;
  std::array<Moments, 3> flux;  ///< the same times the unit normal, out of the fluid
};

struct PieceMoments {
  Moments volume;
  std::vector<WallMoments> walls;
};

/// Of the part of a cell that some fragments bound. `has_corner` says whether it holds the cell's
/// highest corner. Walls get all powers if `detailed` has their boundary, and otherwise three.
PieceMoments integrate_piece(const std::vector<const Fragment*>& fragments, bool has_corner,
                             const Solid& solid, const std::vector<bool>& detailed);

}  // namespace overwave
