#pragma once

#include <complex>
#include <vector>

#include "physics/medium.hpp"

namespace overwave {

/// A medium that changes along one direction only. It is that of `medium` on the edge from
/// `corner` to `corner + edge`, and stays as it is at each end beyond it.
class FlatLayers {
 public:
  FlatLayers(Medium medium, const Vec3& corner, const Vec3& edge);

  const Vec3& corner() const { return corner_; }
  const Vec3& normal() const { return normal_; }
  double thickness() const { return thickness_; }

  /// The point of the edge that has the medium of x.
  Vec3 foot(const Vec3& x) const;
  const Medium& along_edge() const { return medium_; }
  /// The layers everywhere.
  Medium medium() const;
  double speed_at(const Vec3& x) const { return medium_.speed_at(foot(x)); }

 private:
  Medium medium_;
  Vec3 corner_, normal_;
  double thickness_;
};

/// The field of a harmonic plane wave that meets flat layers, with all its reflections.
///
/// At the depth s it is U(s) exp(i k_t . (x - corner)), where k_t is the part of the wave vector
/// along the layers, and rho (U' / rho)' + (k^2 - k_t^2) U = 0. That is solved exactly in slices so
/// thin that the medium in each can be taken as constant.
class LayeredWave {
 public:
  /// The incoming wave is 1 at the layers' corner, and `direction` leads into them. The grids
  /// resolve the distance `cell`.
  LayeredWave(FlatLayers layers, double omega, const Vec3& direction, double cell);

  const FlatLayers& layers() const { return layers_; }

  /// The amplitude of a u + b du/dn.
  std::complex<double> on_wall(double a, double b, const Vec3& x, const Vec3& normal) const;

 private:
  /// U and U' / rho at one depth, with rho over the typical density.
  struct Profile {
    std::complex<double> value, flux;

    /// The same at a distance, through a slice in which U'' = -q^2 U.
    Profile moved(double distance, std::complex<double> q, double density) const;
  };

  struct Slice {
    double depth;            ///< where it starts
    std::complex<double> q;  ///< the wave number across it; imaginary if the wave dies out there
    double density;
    Profile start;
  };

  /// With the medium of the depth `inside`.
  Slice slice_at(double depth, double inside) const;
  void add_slices(double from, double to, int halvings_left);
  void solve();

  FlatLayers layers_;
  double omega_;
  Vec3 along_;  ///< k_t
  /// By rising depth. The first and the last stand for the media before and behind the layers.
  std::vector<Slice> slices_;
};

}  // namespace overwave
