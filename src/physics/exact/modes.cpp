#include <cmath>
#include <complex>

#include "physics/exact/bessel.hpp"
#include "physics/exact/waves.hpp"

namespace overwave {
namespace {

/// Re((x + i y)^m), which is cos(m theta) on the unit circle.
double real_power(double x, double y, int m) {
  std::complex<double> power = 1;
  for (int i = 0; i < m; ++i) power *= std::complex<double>(x, y);
  return power.real();
}

/// P_l^m(c) / (1 - c^2)^(m/2): a polynomial, so the poles need no special care.
double legendre_polynomial_part(int l, int m, double c) {
  double below = 0;
  double current = 1;
  for (int i = 1; i <= m; ++i) current *= 2 * i - 1;
  for (int n = m; n < l; ++n) {
    const double above = ((2 * n + 1) * c * current - (n + m) * below) / (n - m + 1);
    below = current;
    current = above;
  }
  return current;
}

}  // namespace

Wave disk_mode(const RoundWall& wall, const Mode& mode) {
  const int m = mode.m_theta;
  const auto on_wall = [&](int order, double x) {
    return wall.neumann ? bessel_j_slope(order, x) : bessel_j(order, x);
  };
  const double k = mode.k.value_or(bessel_zero(on_wall, m, mode.m_r) / wall.radius);
  const auto amplitude = [=](const Vec3& x, const Vec3& /*normal*/) {
    const Vec3 d = x - wall.center;
    const double r = norm({d[0], d[1]});
    if (r == 0) return bessel_j(m, 0);
    return bessel_j(m, k * r) * real_power(d[0] / r, d[1] / r, m);
  };
  return {amplitude, k};
}

Wave pipe_mode(const RoundWall& wall, const Mode& mode, int m_z, const std::array<double, 2>& z) {
  const Wave section = disk_mode(wall, mode);
  const double k_z = m_z * pi / (z[1] - z[0]);
  const auto amplitude = [=](const Vec3& x, const Vec3& normal) {
    const double phase = k_z * (x[2] - z[0]);
    return section.amplitude(x, normal) * (wall.neumann ? std::cos(phase) : std::sin(phase));
  };
  return {amplitude, std::hypot(section.wavenumber, k_z)};
}

Wave sphere_mode(const RoundWall& wall, const Mode& mode, int m_phi) {
  const int m = mode.m_theta;
  const auto on_wall = wall.neumann ? spherical_bessel_j_slope : spherical_bessel_j;
  const double k = mode.k.value_or(bessel_zero(on_wall, m_phi, mode.m_r) / wall.radius);
  const auto amplitude = [=](const Vec3& x, const Vec3& /*normal*/) {
    const Vec3 d = x - wall.center;
    const double r = norm(d);
    const Vec3 unit = r > 0 ? (1 / r) * d : Vec3(0, 0, 1);
    return std::sqrt(k) * spherical_bessel_j(m_phi, k * r) *
           legendre_polynomial_part(m_phi, m, unit[2]) * real_power(unit[0], unit[1], m);
  };
  return {amplitude, k};
}

}  // namespace overwave
