#pragma once

#include <array>
#include <string>
#include <vector>

#include "physics/function.hpp"

namespace overwave {

/// Values on a regular grid, with x fastest.
struct GridSamples {
  int dimension = 0;
  std::array<int, 3> counts{1, 1, 1};
  Vec3 origin, spacing;
  std::vector<double> values;

  std::size_t size() const { return std::size_t{1} * counts[0] * counts[1] * counts[2]; }
};

/// A speed between its samples. The logarithm is a cubic spline, so the speed is smooth, of fourth
/// order, and positive even beside a jump. It is NaN outside the samples.
class SampledSpeed final : public Function {
 public:
  /// The samples must be positive, and at least two an axis. `file` is empty if they are from
  /// memory.
  SampledSpeed(GridSamples samples, std::string file, std::string origin);

  double value(const Vec3& x, const Vec3& normal, double t) const override;
  std::optional<double> frequency() const override { return 0.0; }
  std::complex<double> amplitude(const Vec3& x, const Vec3& normal) const override {
    return value(x, normal, 0);
  }

  const std::string& file() const { return file_; }
  int dimension() const { return spline_.dimension; }
  Vec3 min() const { return spline_.origin; }
  Vec3 max() const;

 private:
  GridSamples spline_;  ///< the weights of B-splines, with one more at each end of an axis
  std::string file_;
};

}  // namespace overwave
