#pragma once

#include <array>
#include <optional>

namespace overwave {

/// No axis has fewer cells: the wall closure extrapolates from six lines.
inline constexpr int least_cells = 5;

/// extent / spacing rounded up, forgiving round-off. A double, since it may not fit an int.
double cells_across(double extent, double spacing);

/// How to divide a length into cells. One of `spacing` and `cells` must be set.
struct Division {
  double length = 1;
  std::optional<double> spacing;       ///< no cell is larger
  std::optional<int> cells;            ///< wins over `spacing`
  std::optional<double> wall_spacing;  ///< the first cell at each end that is a wall
  std::array<bool, 2> walls{};         ///< [low, high]
};

/// A function of one index with its first two derivatives.
struct Jet {
  double value, first, second;
};

/// Distance along an axis as a function of the index: 0 at index 0 and the length at `cells()`.
/// Cells grow geometrically away from the walls and level off below the spacing:
///
///     exp(k d) = (1 + alpha w) / (1 + beta w),   w = exp(rate i) - 1.
///
/// This is analytic and increasing for every i. It keeps its shape when `spacing` and
/// `wall_spacing` shrink together, unless the spacing is so coarse that the rate had to be capped.
class Stretching {
 public:
  Stretching() = default;
  explicit Stretching(const Division& division);

  /// A whole number, which may not fit an int.
  double cells() const { return cells_; }
  bool uniform() const { return rate_ == 0; }
  /// No cell is more than this many times its neighbour.
  double growth() const;

  double distance(double index) const { return uniform() ? step_ * index : jet(index).value; }
  Jet jet(double index) const;
  /// The inverse of `distance`. Lines crowd towards a limit behind a wall; past it there is none.
  std::optional<double> index(double distance) const;

 private:
  double cells_ = 1;
  double step_ = 1;
  double rate_ = 0, k_ = 0, alpha_ = 0, beta_ = 0;
};

}  // namespace overwave
