#pragma once

#include "geometry/curve/lines.hpp"
#include "geometry/outline/corners.hpp"

namespace overwave::curve {

/// Splines through the points between corners, joined by fillets. The parameter is close to arc
/// length, and periodic if the outline is closed.
class SmoothOutline {
 public:
  /// A stretch of spline, and the fillet that leads into it.
  struct Side {
    Spline spline;
    std::vector<double> knots;  ///< the spline's parameter at its points, from 0
    int first = 0;              ///< the index of its first point
    std::optional<Fillet> fillet;
    double start = 0;  ///< the outline's parameter where the fillet, or else the side, begins

    double cut() const { return fillet ? fillet->cut() : 0; }
    double bend() const { return fillet ? fillet->length() : 0; }
  };

  SmoothOutline(const Vertices& vertices, const Rounding& rounding);

  double length() const { return length_; }
  const std::vector<Side>& sides() const { return sides_; }
  Point position(double parameter) const;

  /// Where an open outline passes one of its points, or the middle of the fillet that replaced it.
  double parameter_of(int vertex) const;

  /// Steps that resolve the outline between two parameters, none longer than `spacing`.
  CellSizes resolving_steps(double from, double to, double spacing) const;

 private:
  const Side& side_at(double parameter) const;

  std::vector<Side> sides_;
  bool closed_;
  double length_ = 0;
};

}  // namespace overwave::curve
