#pragma once

#include <array>
#include <memory>
#include <vector>

#include "geometry/curve/wall.hpp"

namespace overwave::curve {

/// Speeds up a fixed-point iteration x = f(x) by Anderson's method: each step uses the combination
/// of recent iterates whose residual is least.
class Anderson {
 public:
  using Vector = std::vector<double>;

  explicit Anderson(double relaxation) : relaxation_(relaxation) {}

  /// Replaces x by the next iterate, given its image f(x). Returns the largest of |f(x) - x|.
  double advance(Vector& x, const Vector& image);

 private:
  /// A residual, and the relaxed step's result that goes with it; or differences of such pairs.
  struct State {
    Vector residual, next;
  };

  void project_out(State& state) const;
  void remember(State change);

  double relaxation_;
  State last_;
  std::vector<State> changes_;  ///< with orthonormal residuals
};

/// A conformal map z = F(xi + i eta) of a periodic strip onto a band beside a wall, which is eta =
/// 0.
///
/// On the wall the imaginary part of g = log F' is the wall's direction. The real part follows from
/// it by a Fourier multiplier, which is chosen so that the band has nearly the same width
/// everywhere. Only the wall's turning enters, never the distance between two of its points, so
/// thin bodies are no harder than thick ones. F' has no zeros, so no cell can fold.
class BandMap {
 public:
  /// g and its first two derivatives.
  using Logarithm = std::array<Point, 3>;

  /// The band is most even at a distance `width` from the wall. Throws GridFailure.
  BandMap(const Wall& wall, double width);

  double period() const { return period_; }
  /// The map is analytic for 0 <= eta <= max_eta.
  double max_eta() const { return depth_; }
  /// Where the wall's samples lie, over one period and with the closing one.
  const std::vector<double>& sample_xi() const { return xi_; }
  /// The wall's parameter t at each xi.
  std::vector<double> parameters(const std::vector<double>& xi) const;

  /// Along a line of constant eta. Behind the wall, detail finer than the distance is left out.
  std::vector<Logarithm> logarithms(double eta, const std::vector<double>& xi) const;

 private:
  struct Fourier;

  void transform_angles(const Wall& wall);
  std::vector<double> wall_stretch() const;

  std::shared_ptr<Fourier> fourier_;  ///< keeps its plans between transforms
  double period_, slope_, depth_;     ///< slope_ is the mean turning for a unit of xi
  double log_scale_ = 0;              ///< the mean of log |F'| on the wall
  std::vector<double> xi_;
  int points_ = 64;  ///< of the even grid in xi
  Points modes_;     ///< of the direction less slope_ xi, up to the highest on that grid
  std::vector<double> multiplier_;  ///< from modes_ to those of log |F'| on the wall, over i
};

}  // namespace overwave::curve
