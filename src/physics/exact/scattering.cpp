// A plane wave, alone or with the series that a round body scatters:
//   u = exp(i k x) + sum over n of coefficient_n H_n(k r) A_n(cos theta),
// with Hankel and Chebyshev functions in 2D, and spherical Hankel and Legendre functions in 3D.
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <utility>
#include <vector>

#include "core/formula/chunks.hpp"
#include "physics/exact/bessel.hpp"
#include "physics/exact/waves.hpp"

namespace overwave {
namespace {

using Complex = std::complex<double>;

/// A number for each of several points. The loops over them fill SIMD registers.
template <int Count>
using Numbers = std::array<double, Count>;

/// H_n(x) for n = 0, 1, ... by the upward recurrence, which is stable for Hankel functions.
template <int Dim, int Count>
class Hankel {
 public:
  explicit Hankel(const Numbers<Count>& x) {
    for (int p = 0; p < Count; ++p) inverse_[p] = 1 / x[p];
    if constexpr (Dim == 2) {
      for (int p = 0; p < Count; ++p) {
        real[p] = ::j0(x[p]);
        imaginary[p] = ::y0(x[p]);
        next_real_[p] = ::j1(x[p]);
        next_imaginary_[p] = ::y1(x[p]);
      }
    } else {
      Numbers<Count> sine, cosine;
      sines_and_cosines(x.data(), Count, sine.data(), cosine.data());
      for (int p = 0; p < Count; ++p) {
        real[p] = inverse_[p] * sine[p];
        imaginary[p] = -inverse_[p] * cosine[p];
        next_real_[p] = inverse_[p] * real[p] + imaginary[p];
        next_imaginary_[p] = inverse_[p] * imaginary[p] - real[p];
      }
    }
  }

  Complex value(int p) const { return {real[p], imaginary[p]}; }
  Complex slope(int p, int order) const {
    return order * inverse_[p] * value(p) - Complex(next_real_[p], next_imaginary_[p]);
  }

  /// Takes a point from the order before this one.
  void raise_to(int order, int p) {
    const double factor = (2 * order + Dim - 2) * inverse_[p];
    real[p] = std::exchange(next_real_[p], factor * next_real_[p] - real[p]);
    imaginary[p] = std::exchange(next_imaginary_[p], factor * next_imaginary_[p] - imaginary[p]);
  }

  Numbers<Count> real, imaginary;

 private:
  Numbers<Count> inverse_, next_real_, next_imaginary_;
};

/// Each cancels, on the wall, one term weight_n i^n J_n(k r) A_n(cos theta) of the plane wave.
template <int Dim>
std::vector<Complex> scattering_coefficients(double ka, bool neumann) {
  std::vector<Complex> coefficients;
  Hankel<Dim, 1> hankel({ka});
  Complex i_to_n = 1;
  for (int n = 0;; hankel.raise_to(++n, 0), i_to_n *= Complex(0, 1)) {
    const double j = Dim == 2 ? bessel_j(n, ka) : spherical_bessel_j(n, ka);
    const double slope = Dim == 2 ? bessel_j_slope(n, ka) : spherical_bessel_j_slope(n, ka);
    if (n > ka + 1 && std::abs(slope) < 1e-16) return coefficients;
    const double weight = Dim == 3 ? 2 * n + 1 : std::min(n + 1, 2);
    coefficients.push_back(-weight * i_to_n *
                           (neumann ? slope / hankel.slope(0, n) : j / hankel.value(0)));
  }
}

template <int Dim>
struct Scattering {
  RoundWall wall;
  double k;
  std::vector<Complex> coefficients = scattering_coefficients<Dim>(k * wall.radius, wall.neumann);

  /// The total field at 1 to `Count` points. It costs the same for any number of them.
  template <int Count>
  void at(const Vec3* x, int count, Complex* values) const {
    Numbers<Count> r, kr, kx, cosine, real, imaginary;
    for (int p = 0; p < Count; ++p) {
      Vec3 d = x[std::min(p, count - 1)] - wall.center;
      if (Dim == 2) d[2] = 0;
      r[p] = dot(d, d);
      kx[p] = d[0];
    }
    for (int p = 0; p < Count; ++p) {
      r[p] = std::sqrt(r[p]);
      kr[p] = k * r[p];
      cosine[p] = kx[p] / r[p];
      kx[p] *= k;
    }
    sines_and_cosines(kx.data(), Count, imaginary.data(), real.data());
    Hankel<Dim, Count> hankel(kr);
    Numbers<Count> angular, next = cosine;
    angular.fill(1);
    int order = 0;
    for (const Complex& coefficient : coefficients) {
      const double a = coefficient.real(), b = coefficient.imag();
      ++order;
      const double share = Dim == 2 ? 1 : order / (order + 1.0);
      for (int p = 0; p < Count; ++p) {
        real[p] += angular[p] * (a * hankel.real[p] - b * hankel.imaginary[p]);
        imaginary[p] += angular[p] * (a * hankel.imaginary[p] + b * hankel.real[p]);
        hankel.raise_to(order, p);
        angular[p] = std::exchange(next[p], (1 + share) * cosine[p] * next[p] - share * angular[p]);
      }
    }
    for (int p = 0; p < count; ++p) {
      const Complex u(real[p], imaginary[p]);
      const bool singular =
          r[p] < wall.radius && (r[p] < 0.1 * wall.radius || !std::isfinite(std::norm(u)));
      values[p] = singular ? 0 : u;
    }
  }
};

template <int Dim>
Wave scattering(const RoundWall& wall, double k) {
  const Scattering<Dim> field{wall, k};
  const auto amplitude = [field](const Vec3& x, const Vec3& /*normal*/) {
    Complex value;
    field.template at<1>(&x, 1, &value);
    return value;
  };
  const auto at_many = [field](const Vec3* x, int count, Complex* values) {
    constexpr int together = 2 * chunk_alignment;
    for (int n = 0; n < count; n += together)
      field.template at<together>(x + n, std::min(together, count - n), values + n);
  };
  return {amplitude, k, at_many};
}

}  // namespace

Wave plane_wave(double k, const Vec3& direction) {
  const auto amplitude = [=](const Vec3& x, const Vec3& /*normal*/) {
    return std::polar(1.0, k * dot(direction, x));
  };
  return {amplitude, k};
}

Wave standing_wave(const Vec3& k, int dimension) {
  const auto amplitude = [=](const Vec3& x, const Vec3& /*normal*/) {
    double product = 1;
    for (int axis = 0; axis < dimension; ++axis) product *= std::sin(k[axis] * x[axis]);
    return std::complex<double>(product);
  };
  return {amplitude, norm(k)};
}

Wave cylinder_scattering(const RoundWall& wall, double k) { return scattering<2>(wall, k); }

Wave sphere_scattering(const RoundWall& wall, double k) { return scattering<3>(wall, k); }

}  // namespace overwave
