// Solutions of the Helmholtz equation in closed form: the built-in exact solutions.
#pragma once

#include <array>
#include <optional>

#include "physics/function.hpp"

namespace overwave {

/// Laplacian(amplitude) + wavenumber^2 amplitude = 0.
struct Wave {
  Amplitude amplitude;
  double wavenumber = 0;
  Amplitudes at_many = {};  ///< empty unless that is quicker than one point at a time
};

/// A circle, a cylinder along z, or a sphere, on which the wave or its normal derivative vanishes.
struct RoundWall {
  Vec3 center;
  double radius = 1;
  bool neumann = false;
};

struct Mode {
  int m_theta = 0;          ///< periods around the z axis
  int m_r = 1;              ///< which positive zero of the radial function lies on the wall
  std::optional<double> k;  ///< the radial wavenumber, in place of the one from that zero
};

/// J_m(k r) cos(m theta).
Wave disk_mode(const RoundWall& wall, const Mode& mode);

/// The disk mode times `m_z` half periods of a sine (a cosine for Neumann walls) over `z`.
Wave pipe_mode(const RoundWall& wall, const Mode& mode, int m_z, const std::array<double, 2>& z);

/// sqrt(k) j_l(k r) P_l^m(cos phi) cos(m theta) with l = `m_phi`, and no sign (-1)^m in P.
Wave sphere_mode(const RoundWall& wall, const Mode& mode, int m_phi);

/// exp(i k direction . x), for a unit direction.
Wave plane_wave(double k, const Vec3& direction);

/// The product of sin(k[axis] x[axis]) over the first `dimension` axes.
Wave standing_wave(const Vec3& k, int dimension);

/// The total field when exp(i k (x - center_x)) meets the body. It continues smoothly behind the
/// wall, for ghost points, and is zero deep inside, where the series is singular.
Wave cylinder_scattering(const RoundWall& wall, double k);
Wave sphere_scattering(const RoundWall& wall, double k);

}  // namespace overwave
