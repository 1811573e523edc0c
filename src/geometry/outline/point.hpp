#pragma once

#include <complex>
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

}  // namespace overwave::curve
