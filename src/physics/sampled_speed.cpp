#include "physics/sampled_speed.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace overwave {
namespace {

/// The second derivatives of the not-a-knot spline through evenly spaced values.
std::vector<double> curvatures(const std::vector<double>& y) {
  const std::size_t n = y.size();
  std::vector<double> m(n);
  if (n < 3) return m;
  for (std::size_t i = 1; i + 1 < n; ++i) m[i] = y[i - 1] - 2 * y[i] + y[i + 1];
  // The second and the last but one are now known. Between them, m[i-1] + 4 m[i] + m[i+1] is six
  // times the second difference.
  std::vector<double> upper(n);
  for (std::size_t i = 2; i + 2 < n; ++i) {
    upper[i] = 1 / (4 - upper[i - 1]);
    m[i] = (6 * m[i] - m[i - 1]) * upper[i];
  }
  for (std::size_t i = n - 3; i >= 2; --i) m[i] -= upper[i] * m[i + 1];
  m[0] = n == 3 ? m[1] : 2 * m[1] - m[2];
  m[n - 1] = n == 3 ? m[1] : 2 * m[n - 2] - m[n - 3];
  return m;
}

/// Turns the values along one axis into the weights of B-splines.
void fit_axis(GridSamples& samples, int axis) {
  std::size_t stride = 1;
  for (int k = 0; k < axis; ++k) stride *= samples.counts[k];
  const std::size_t n = samples.counts[axis];
  const std::size_t lines = samples.values.size() / n;
  std::vector<double> weights(lines * (n + 2));
  std::vector<double> y(n);
  for (std::size_t line = 0; line < lines; ++line) {
    const double* from = &samples.values[line / stride * stride * n + line % stride];
    double* to = &weights[line / stride * stride * (n + 2) + line % stride];
    for (std::size_t i = 0; i < n; ++i) y[i] = from[i * stride];
    const std::vector<double> m = curvatures(y);
    for (std::size_t i = 0; i < n; ++i) to[(i + 1) * stride] = y[i] - m[i] / 6;
    to[0] = m[0] + 2 * to[stride] - to[2 * stride];
    to[(n + 1) * stride] = m[n - 1] + 2 * to[n * stride] - to[(n - 1) * stride];
  }
  samples.values = std::move(weights);
  samples.counts[axis] += 2;
}

std::array<double, 4> b_splines(double t) {
  const double s = 1 - t;
  return {s * s * s / 6, 2.0 / 3 - t * t * (1 - t / 2), 2.0 / 3 - s * s * (1 - s / 2),
          t * t * t / 6};
}

}  // namespace

SampledSpeed::SampledSpeed(GridSamples samples, std::string file, std::string origin)
    : Function(std::move(origin)), spline_(std::move(samples)), file_(std::move(file)) {
  for (double& value : spline_.values) value = std::log(value);
  for (int axis = 0; axis < spline_.dimension; ++axis) fit_axis(spline_, axis);
}

Vec3 SampledSpeed::max() const {
  Vec3 corner = spline_.origin;
  for (int k = 0; k < dimension(); ++k) corner[k] += spline_.spacing[k] * (spline_.counts[k] - 3);
  return corner;
}

double SampledSpeed::value(const Vec3& x, const Vec3& /*normal*/, double /*t*/) const {
  constexpr double slack = 1e-3;  // of a cell: a spacing may have been stored in single precision
  std::array<std::array<double, 4>, 3> weights{{{1}, {1}, {1}}};
  std::array<std::size_t, 3> first{}, width{1, 1, 1};
  for (int axis = 0; axis < dimension(); ++axis) {
    const double at = (x[axis] - spline_.origin[axis]) / spline_.spacing[axis];
    const double cells = spline_.counts[axis] - 3;
    if (!(at >= -slack && at <= cells + slack)) return std::nan("");
    const double cell = std::clamp(std::floor(at), 0.0, cells - 1);
    weights[axis] = b_splines(at - cell);
    first[axis] = static_cast<std::size_t>(cell);
    width[axis] = 4;
  }
  double sum = 0;
  for (std::size_t k = 0; k < width[2]; ++k) {
    for (std::size_t j = 0; j < width[1]; ++j) {
      const std::size_t row = (first[2] + k) * spline_.counts[1] + first[1] + j;
      const double* values = &spline_.values[row * spline_.counts[0] + first[0]];
      for (int i = 0; i < 4; ++i) sum += weights[2][k] * weights[1][j] * weights[0][i] * values[i];
    }
  }
  return std::exp(sum);
}

}  // namespace overwave
