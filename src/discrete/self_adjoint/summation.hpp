// Summation by parts along one axis of a grid. The weights at order 4 are those of B. Strand,
// J. Comput. Phys. 110 (1994), and of K. Mattsson, J. Sci. Comput. 51 (2012).
#pragma once

#include <functional>

#include "geometry/component_grid.hpp"

namespace overwave {

class SummationAxis {
 public:
  /// The furthest that a row reaches.
  static constexpr int reach = 5;

  /// The weights of the lines up to `reach` either side of one.
  using Row = std::array<double, 2 * reach + 1>;
  using LineValue = std::function<double(int line)>;

  SummationAxis(const ComponentGrid& grid, int axis, int order);

  /// H, the quadrature weight of a line.
  double weight(int line) const;

  /// An entry of D, the first difference that goes with H. It is zero beyond a wall.
  double first(int row, int column) const;

  /// Whether a difference of this order, from this line on, lies between the walls.
  bool fits(int start, int power) const {
    return depth(0, start) >= 0 && depth(1, start + power) >= 0;
  }

  /// A row of the matrix whose quadratic form is the integral of b (du/di)^2. Away from walls it is
  /// as narrow as the usual second difference.
  Row energy(int line, const LineValue& b) const;

  /// The same for the sum of b (the undivided difference of order `power`)^2, over the differences
  /// that fit between the walls. Each takes the mean of b at its middle.
  Row squared_difference(int line, int power, const LineValue& b) const;

 private:
  /// How many lines inside the wall on a side this one lies; many if there is no such wall.
  int depth(int side, int line) const { return side == 0 ? line - ends_[0] : ends_[1] - line; }

  void add_end_block(int side, int line, const LineValue& b, Row& row) const;

  int order_;
  std::array<int, 2> ends_{};
};

}  // namespace overwave
