#include "geometry/curve/band_map.hpp"

#include <algorithm>
#include <numeric>
#include <unsupported/Eigen/FFT>

namespace overwave::curve {
namespace {

constexpr int max_points = 1 << 23;
constexpr double depth_in_widths = 4;
constexpr double max_crowding = 5e4;  ///< the band's depth over the least step in xi

/// With x = k depth, mode k of log |F'| on the wall is i T(x) times that of the direction, where
/// T = tanh x - widening 2 x^2 / sinh 2x. The first term alone makes |F'| constant at eta = depth.
/// The second widens the band off convex corners and narrows it in concave ones. This is
/// (1 - T) exp(2x), which stays of modest size.
double shortfall(double x) {
  constexpr double widening = 1.1;
  const double decay = std::exp(-2 * x);
  return 2 / (1 + decay) - widening * 4 * x * x / std::expm1(-4 * x);
}

/// The eta at which a circular wall with this mean curvature has its band `width` wide.
double nominal_eta(double curvature, double width) {
  const double x = std::max(-curvature * width, -0.7);
  return std::abs(x) < 1e-9 ? width : -std::log1p(x) / curvature;
}

/// The value and two derivatives of the polynomial through the 8 periodic values round `at`.
template <class T>
std::array<T, 3> interpolate(const std::vector<T>& values, double at) {
  constexpr int width = 8;
  const int first = static_cast<int>(std::floor(at)) - width / 2 + 1;
  std::array<T, width> differences;
  for (int k = 0; k < width; ++k) differences[k] = values[wrap(first + k, count(values))];
  for (int level = 1; level < width; ++level) {
    for (int k = width - 1; k >= level; --k) {
      differences[k] = (differences[k] - differences[k - 1]) / (1.0 * level);
    }
  }
  std::array<T, 3> sum{};
  for (int k = width - 1; k >= 0; --k) {
    const double offset = at - first - k;
    sum[2] = sum[2] * offset + 2.0 * sum[1];
    sum[1] = sum[1] * offset + sum[0];
    sum[0] = sum[0] * offset + differences[k];
  }
  return sum;
}

/// xi at each sample and the closing one, from dxi/dt = speed / |F'|, to sixth order.
std::vector<double> integrate_xi(const Wall& wall, const std::vector<double>& log_stretch) {
  const int size = count(wall.speed);
  std::vector<double> rate(size);
  for (int k = 0; k < size; ++k) rate[k] = wall.speed[k] * std::exp(-log_stretch[k]);
  std::vector<double> xi{0};
  for (int k = 0; k < size; ++k) {
    const auto pair = [&](int n) { return rate[wrap(k - n, size)] + rate[wrap(k + 1 + n, size)]; };
    const double step = (802 * pair(0) - 93 * pair(1) + 11 * pair(2)) / 1440;
    xi.push_back(xi.back() + std::max(step, pair(0) / 8));
  }
  return xi;
}

}  // namespace

struct BandMap::Fourier : Eigen::FFT<double> {
  Fourier() {
    SetFlag(HalfSpectrum);
    SetFlag(Unscaled);
  }
};

BandMap::BandMap(const Wall& wall, double width)
    : fourier_(std::make_shared<Fourier>()),
      period_(wall.length),
      slope_(wall.turning / period_),
      depth_(depth_in_widths * nominal_eta(slope_, width)) {
  // The direction is known by arc length but needed by xi, which depends on the answer: iterate.
  std::vector<double> log_stretch(wall.speed.size(), 0);
  Anderson anderson(0.6);
  double residual = 0;
  double last_step = 0;
  for (int iteration = 0;; ++iteration) {
    xi_ = integrate_xi(wall, log_stretch);
    log_scale_ = std::log(xi_.back() / period_);
    for (double& xi : xi_) xi *= std::exp(-log_scale_);

    std::vector<double> steps(xi_.size());
    std::adjacent_difference(xi_.begin(), xi_.end(), steps.begin());
    const auto finest = std::min_element(steps.begin() + 1, steps.end());
    const int sample = static_cast<int>(finest - steps.begin());
    // The first guesses crowd the samples at a sharp edge far more than the answer does.
    const double step = std::max(*finest, iteration < 4 ? depth_ / 400 : 0);
    const double needed = 1.5 * period_ / step;
    // In a notch, far from the answer, each iteration crowds the samples by about the same factor
    // and costs that much more. Looking three ahead spares a hopeless one its dearest.
    const bool diverging = iteration > 4 && residual > 0.3 && step < last_step;
    const double ahead = diverging ? std::pow(last_step / step, 3) : 1;
    last_step = step;
    if (!(ahead * needed < max_points && ahead * depth_ < max_crowding * step) ||
        iteration == 100) {
      throw GridFailure{"the outline has a gap or a hollow too narrow for its grid",
                        wall.points[std::min(sample, std::abs(2 * wall.intervals() - sample))]};
    }
    while (points_ < needed) points_ *= 2;
    while (points_ > std::max(64.0, 2.5 * needed)) points_ /= 2;

    transform_angles(wall);
    residual = anderson.advance(log_stretch, wall_stretch());
    if (residual < 1e-9) return;
  }
}

void BandMap::transform_angles(const Wall& wall) {
  Points angles;
  for (int k = 0; k < count(wall.angle); ++k) angles.emplace_back(wall.angle[k] - slope_ * xi_[k]);
  const Points even = Spline::periodic({xi_.begin(), xi_.end() - 1}, angles, 5, period_)
                          .sample(period_ / points_, points_);
  std::vector<double> real(points_);
  for (int k = 0; k < points_; ++k) real[k] = even[k].real() / points_;
  fourier_->fwd(modes_, real);

  if (multiplier_.size() == modes_.size()) return;
  multiplier_.assign(modes_.size(), 0);
  for (int k = 1; k < points_ / 2; ++k) {
    const double x = 2 * pi * k / period_ * depth_;
    multiplier_[k] = x > 25 ? 1 : 1 - shortfall(x) * std::exp(-2 * x);
  }
}

std::vector<double> BandMap::wall_stretch() const {
  Points modes(modes_.size());
  for (int k = 0; k < count(modes); ++k) modes[k] = Point(0, multiplier_[k]) * modes_[k];
  std::vector<double> even;
  fourier_->inv(even, modes);
  std::vector<double> at_samples;
  for (int k = 0; k + 1 < count(xi_); ++k) {
    at_samples.push_back(interpolate(even, xi_[k] / period_ * points_)[0]);
  }
  return at_samples;
}

std::vector<double> BandMap::parameters(const std::vector<double>& xi) const {
  const int samples = count(xi_) - 1;
  Points t(samples);
  std::iota(t.begin(), t.end(), 0.0);
  const Spline inverse = Spline::periodic({xi_.begin(), xi_.end() - 1}, t, 5, period_, samples);
  std::vector<double> found;
  found.reserve(xi.size());
  for (const double x : xi) found.push_back(inverse(x).real());
  return found;
}

std::vector<BandMap::Logarithm> BandMap::logarithms(double eta,
                                                    const std::vector<double>& xi) const {
  // Away from the wall the high modes have died out, and a coarser grid serves.
  const double clearance = std::min(std::abs(eta), 2 * depth_ - eta);
  int points = points_;
  while (points > 64 && pi * points / period_ * clearance > 160) points /= 2;

  Points modes(points);
  modes[0] = {log_scale_, modes_[0].real()};
  for (int k = 1; k < points / 2; ++k) {
    const double wavenumber = 2 * pi * k / period_;
    const double x = wavenumber * depth_;
    // The first filter keeps the ringing from what the grid cannot resolve near its source.
    const double filter =
        -30 * std::pow(2.0 * k / points_, 12) - (eta < 0 ? std::pow(wavenumber * eta / 4, 8) : 0);
    const double outward = (1 + multiplier_[k]) * std::exp(filter - wavenumber * eta);
    const double inward = shortfall(x) * std::exp(filter + wavenumber * eta - 2 * x);
    modes[k] = Point(0, outward) * modes_[k];
    modes[points - k] = Point(0, inward) * std::conj(modes_[k]);
  }
  Points even;
  fourier_->inv(even, modes);

  const double rate = points / period_;
  const Point linear(0, slope_);
  std::vector<Logarithm> found;
  for (const double x : xi) {
    const auto g = interpolate(even, x * rate);
    found.push_back({g[0] + linear * Point(x, eta), g[1] * rate + linear, g[2] * rate * rate});
  }
  return found;
}

}  // namespace overwave::curve
