#pragma once

#include <array>
#include <vector>

namespace overwave::curve {

/// A smooth rising function of a fractional index: where the grid lines of one axis lie.
class Lines {
 public:
  /// A coordinate and its first two derivatives by the index.
  using Knot = std::array<double, 3>;

  /// `knots` are at the indices first, first + 1, ... Past them the lines are evenly spaced.
  Lines(int first, std::vector<Knot> knots);

  int first() const { return first_; }
  int last() const { return first_ + static_cast<int>(knots_.size()) - 1; }
  double operator[](int index) const { return knots_[index - first_][0]; }
  Knot at(double index) const;

  /// The line at or below a coordinate, kept within [first, last - 1].
  int cell_of(double coordinate) const;
  double index_of(double coordinate) const;

 private:
  int first_;
  std::vector<Knot> knots_;
};

/// The largest cell wanted at each of some rising coordinates, both ends of the interval included.
struct CellSizes {
  std::vector<double> at, size;
  bool periodic = false;  ///< else the sizes are mirrored at the ends
};

/// Lowers sizes until no cell is more than about 1 + growth times its neighbour.
void limit_growth(CellSizes& sizes, double growth);

/// How many cells the sizes call for.
double cells_needed(const CellSizes& sizes);

/// Lines 0 to `cells` across the interval, in proportion to the sizes and smooth to all orders,
/// with `padding` more on each side. They are smoothed over `deviation` cells.
Lines spread_lines(const CellSizes& sizes, int cells, int padding, double deviation = 2.5);

}  // namespace overwave::curve
