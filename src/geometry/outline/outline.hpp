#pragma once

#include <array>
#include <complex>
#include <optional>
#include <string>
#include <vector>

#include "core/vec3.hpp"

namespace overwave::curve {

/// A position or direction in the plane, x + iy.
using Point = std::complex<double>;
using Points = std::vector<Point>;

inline constexpr double degree = pi / 180;

inline Point to_point(const Vec3& x) { return {x[0], x[1]}; }
inline Vec3 to_vector(Point z) { return {z.real(), z.imag()}; }
inline double cross(Point a, Point b) { return a.real() * b.imag() - a.imag() * b.real(); }
inline double dot(Point a, Point b) { return a.real() * b.real() + a.imag() * b.imag(); }

/// The angle from one direction to another, positive anticlockwise.
inline double turn(Point from, Point to) { return std::atan2(cross(from, to), dot(from, to)); }

/// `index` brought into [0, period).
inline int wrap(int index, int period) { return (index % period + period) % period; }

template <class T>
int count(const std::vector<T>& values) {
  return static_cast<int>(values.size());
}

/// A straight line through `origin` with unit `direction`.
struct Line {
  Point origin, direction;

  Point mirror(Point z) const { return origin + direction * direction * std::conj(z - origin); }
  Point project(Point z) const { return origin + direction * dot(direction, z - origin); }
  double height(Point z) const { return cross(direction, z - origin); }
};

/// A checked outline in its place in the domain, ordered so that the waves are on its left.
struct Outline {
  Points points;         ///< distinct; a closed outline does not repeat its first
  double round_off = 0;  ///< of the given coordinates
  bool closed = true;
  bool reversed = false;  ///< the user listed the points the other way
  /// The flat walls that an open outline's first and last points stand on; unset for a free end.
  std::array<std::optional<Line>, 2> feet;
  /// The direction in which a free end goes on, where that is not the one it has.
  std::array<std::optional<Point>, 2> onward;
  double snapped = 0;  ///< how far an end was moved to lie on a wall
};

/// Thrown where a shape cannot be gridded at the spacing tried.
struct GridFailure {
  std::string cause;
  Point where;
};

}  // namespace overwave::curve
