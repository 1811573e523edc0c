#include "geometry/outline/corners.hpp"

#include <algorithm>

namespace overwave::curve {
namespace {

/// A fillet's length over (its angle times its least radius): the peak of the bump over its mean.
constexpr double peak_to_mean = 3003.0 / 1024;

/// The share of the turning done at the fraction `along` of the length: the bump's integral.
double turned(double along) {
  const double x = 2 * along - 1;
  double sum = 0;
  double term = x;
  for (int power = 0; power <= 6; ++power) {
    sum += term / (2 * power + 1);
    term *= -x * x * (6 - power) / (power + 1);
  }
  return (1 + peak_to_mean * sum) / 2;
}

/// A unit vector at the angle f a is sin(f a) / sin(a) along the second side of a corner of angle
/// a.
Spline unit_shape(double turning) {
  constexpr int intervals = 96;
  const double angle = std::clamp(std::abs(turning), 1e-8, pi - 1e-8);
  const auto rate = [&](double at) {
    return std::sin(angle * turned(at / intervals)) / std::sin(angle);
  };
  std::vector<double> along{0};
  Points advance{0};
  for (int k = 0; k < intervals; ++k) {
    along.push_back((k + 1.0) / intervals);
    advance.push_back(advance.back() + (rate(k) + 4 * rate(k + 0.5) + rate(k + 1)) / 6 / intervals);
  }
  return {along, advance, 5};
}

/// The grid's cells shrink by (width / radius)^(a / (pi - a)) off a concave corner of angle a. This
/// is the radius that keeps the factor near `crowding`.
double concave_radius(double turning, double spacing, double crowding) {
  return 10 * spacing * std::pow(crowding, -(pi - turning) / turning);
}

double wanted_length(double turning, const Rounding& rounding) {
  const double spacing = rounding.spacing;
  const double angle = std::max(std::abs(turning), 1e-8);
  double radius = rounding.radius.value_or(spacing / 4);
  if (turning > 0) {
    radius = std::max(radius, concave_radius(angle, spacing, rounding.radius ? 50 : 25));
    if (!rounding.radius)
      radius = std::max(radius, std::min(concave_radius(angle, spacing, 10), 2 * spacing));
  }
  const double length = peak_to_mean * angle * radius;
  // A shallow corner can be spread over several cells, and the wall still barely moves.
  if (rounding.radius && angle > 25 * degree) return length;
  return std::max(length, std::min(5 * radius / angle, 16 * spacing));
}

/// Rounding a thin edge to the usual radius would cut a long way into it, so by default the wall
/// moves at most a quarter of a cell, unless that leaves a radius too small to step.
bool cuts_too_deep(const Fillet& fillet, const Rounding& rounding) {
  const double angle = std::abs(fillet.turning());
  if (!rounding.radius && fillet.turning() < 0) {
    const double moved = 2 * std::sin(angle / 2) * fillet.advance(fillet.length() / 2);
    if (moved > rounding.spacing / 4 && fillet.radius() > rounding.spacing / 200) return true;
  }
  return fillet.length() > wanted_length(fillet.turning(), rounding);
}

}  // namespace

Fillet::Fillet(double turning, double cut)
    : turning_(turning), cut_(cut), shape_(unit_shape(turning)), length_(cut / shape_(1).real()) {}

double Fillet::radius() const {
  return length_ / (peak_to_mean * std::max(std::abs(turning_), 1e-8));
}

double Fillet::advance(double along) const { return length_ * shape_(along / length_).real(); }

Fillet fit_fillet(const std::function<double(double)>& turning, double max_cut,
                  const Rounding& rounding) {
  const auto with_cut = [&](double cut) { return Fillet(turning(cut), cut); };
  double low = std::min(max_cut, rounding.spacing / 1024);
  while (low < max_cut && !cuts_too_deep(with_cut(std::min(2 * low, max_cut)), rounding)) low *= 2;
  if (low >= max_cut) return with_cut(max_cut);
  double high = std::min(2 * low, max_cut);
  for (int halving = 0; halving < 12; ++halving) {
    const double middle = (low + high) / 2;
    (cuts_too_deep(with_cut(middle), rounding) ? high : low) = middle;
  }
  return with_cut(low);
}

}  // namespace overwave::curve
