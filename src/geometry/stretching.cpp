#include "geometry/stretching.hpp"

#include <algorithm>
#include <cmath>

namespace overwave {
namespace {

/// k times the length that one wall grades. With it the last cell is 0.8 of the spacing or more.
constexpr double span_per_wall = 1.65;
/// Keeps neighbouring cells within a factor of 1.5 on coarse grids.
constexpr double steepest_rate = 0.4;

/// A stretching before its cell count is rounded.
struct Shape {
  double span;    ///< k * length
  double growth;  ///< rate * cells
  double cells;
};

Shape shape_of(double length, double first, int walls, double spacing, double rate) {
  const double k = rate / spacing;
  const double span = k * length;
  const double ratio = std::expm1(rate) / std::expm1(k * first);
  const double growth = walls == 2 ? 2 * std::asinh(ratio * std::sinh(span / 2))
                                   : std::log1p(ratio * std::expm1(span));
  return {span, growth, growth / rate};
}

Shape shape_for_spacing(double length, double first, int walls, double spacing) {
  const double rate = std::min(steepest_rate, walls * span_per_wall * spacing / length);
  return shape_of(length, first, walls, spacing, rate);
}

/// The cell count falls as the spacing grows, so bisection finds the spacing that gives `cells`.
Shape shape_for_cells(double length, double first, int walls, double cells) {
  double fine = first;
  double coarse = 100 * length;
  Shape shape{};
  for (int pass = 0; pass < 60; ++pass) {
    const double spacing = std::sqrt(fine * coarse);
    shape = shape_of(length, first, walls, spacing, walls * span_per_wall * spacing / length);
    (shape.cells > cells ? fine : coarse) = spacing;
  }
  return shape;
}

}  // namespace

double cells_across(double extent, double spacing) {
  return std::ceil(extent / spacing * (1 - 1e-10));
}

Stretching::Stretching(const Division& division) {
  const double length = division.length;
  const double spacing = division.cells
                             ? length / *division.cells
                             : std::min(division.spacing.value_or(length), length / least_cells);
  const int walls = (division.walls[0] ? 1 : 0) + (division.walls[1] ? 1 : 0);
  const double first = division.wall_spacing.value_or(spacing);
  cells_ = division.cells ? *division.cells : cells_across(length, spacing);
  step_ = length / cells_;
  if (walls == 0 || first >= step_ * (1 - 1e-6)) return;

  const Shape shape = division.cells ? shape_for_cells(length, first, walls, cells_)
                                     : shape_for_spacing(length, first, walls, spacing);
  if (!division.cells) cells_ = cells_across(shape.cells, 1);
  rate_ = shape.growth / cells_;
  k_ = shape.span / length;
  const double last_w = std::expm1(shape.growth);
  if (walls == 2) {
    const double middle = std::exp(shape.growth / 2);
    const double a = std::expm1((shape.growth + shape.span) / 2) /
                     (std::exp(shape.span / 2) * std::expm1((shape.growth - shape.span) / 2));
    alpha_ = a / (a + middle);
    beta_ = 1 / (1 + a * middle);
  } else if (division.walls[0]) {
    alpha_ = std::expm1(shape.span) / last_w;
  } else {
    alpha_ = 1;
    beta_ = std::expm1(shape.growth - shape.span) / last_w;
  }
}

double Stretching::growth() const { return std::exp(rate_); }

Jet Stretching::jet(double index) const {
  if (uniform()) return {step_ * index, step_, 0};
  const double w = std::expm1(rate_ * index);
  const double above = 1 + alpha_ * w;
  const double below = 1 + beta_ * w;
  const double first = rate_ / k_ * (alpha_ - beta_) * (1 + w) / (above * below);
  const double relative_growth = rate_ * (1 - (1 + w) * (alpha_ / above + beta_ / below));
  return {std::log1p((alpha_ - beta_) * w / below) / k_, first, first * relative_growth};
}

std::optional<double> Stretching::index(double distance) const {
  if (uniform()) return distance / step_;
  const double u = std::expm1(k_ * distance);
  const double denominator = alpha_ - beta_ - beta_ * u;
  const double w = u / denominator;
  if (!(denominator > 0 && w > -1 && std::isfinite(w))) return std::nullopt;
  return std::log1p(w) / rate_;
}

}  // namespace overwave
