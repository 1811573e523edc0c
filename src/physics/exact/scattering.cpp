// A plane wave, alone or with the series that a round body scatters:
//   u = exp(i k x) + sum over n of coefficient_n H_n(k r) A_n(cos theta),
// with Hankel and Chebyshev functions in 2D, and spherical Hankel and Legendre functions in 3D.
#include <algorithm>
#include <cmath>
#include <complex>
#include <utility>
#include <vector>

#include "physics/exact/bessel.hpp"
#include "physics/exact/waves.hpp"

namespace overwave {
namespace {

using Complex = std::complex<double>;

/// H_n(x) for n = 0, 1, ... by the upward recurrence, which is stable for Hankel functions.
template <int Dim>
class Hankel {
 public:
  explicit Hankel(double x) : inverse_(1 / x) {
    if constexpr (Dim == 2) {
      current_ = {::j0(x), ::y0(x)};
      next_ = {::j1(x), ::y1(x)};
    } else {
      current_ = inverse_ * Complex(std::sin(x), -std::cos(x));
      next_ = current_ * Complex(inverse_, -1);
    }
  }

  Complex value() const { return current_; }
  Complex slope() const { return order_ * inverse_ * current_ - next_; }

  void raise_order() {
    ++order_;
    current_ = std::exchange(next_, (2 * order_ + Dim - 2) * inverse_ * next_ - current_);
  }

 private:
  double inverse_;
  int order_ = 0;
  Complex current_, next_;
};

/// Each cancels, on the wall, one term weight_n i^n J_n(k r) A_n(cos theta) of the plane wave.
template <int Dim>
std::vector<Complex> scattering_coefficients(double ka, bool neumann) {
  std::vector<Complex> coefficients;
  Hankel<Dim> hankel(ka);
  Complex i_to_n = 1;
  for (int n = 0;; ++n, hankel.raise_order(), i_to_n *= Complex(0, 1)) {
    const double j = Dim == 2 ? bessel_j(n, ka) : spherical_bessel_j(n, ka);
    const double slope = Dim == 2 ? bessel_j_slope(n, ka) : spherical_bessel_j_slope(n, ka);
    if (n > ka + 1 && std::abs(slope) < 1e-16) return coefficients;
    const double weight = Dim == 3 ? 2 * n + 1 : std::min(n + 1, 2);
    coefficients.push_back(-weight * i_to_n *
                           (neumann ? slope / hankel.slope() : j / hankel.value()));
  }
}

template <int Dim>
Complex scattered_field(const std::vector<Complex>& coefficients, double kr, double cosine) {
  Hankel<Dim> hankel(kr);
  Complex sum = 0;
  double angular = 1;
  double next = cosine;
  double n = 0;
  for (const Complex& coefficient : coefficients) {
    sum += angular * coefficient * hankel.value();
    hankel.raise_order();
    ++n;
    const double share = Dim == 2 ? 1 : n / (n + 1);
    angular = std::exchange(next, (1 + share) * cosine * next - share * angular);
  }
  return sum;
}

template <int Dim>
Wave scattering(const RoundWall& wall, double k) {
  const auto coefficients = scattering_coefficients<Dim>(k * wall.radius, wall.neumann);
  const auto amplitude = [=](const Vec3& x, const Vec3& /*normal*/) -> Complex {
    Vec3 d = x - wall.center;
    if (Dim == 2) d[2] = 0;
    const double r = norm(d);
    if (r < 0.1 * wall.radius) return 0;
    const Complex u =
        std::polar(1.0, k * d[0]) + scattered_field<Dim>(coefficients, k * r, d[0] / r);
    const bool overflowed = r < wall.radius && !std::isfinite(std::norm(u));
    return overflowed ? 0 : u;
  };
  return {amplitude, k};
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
