#pragma once

#include <vector>

#include "kernels/coefficients.hpp"
#include "stepping/regions.hpp"

namespace overwave {

/// What boxes read where they are not plain: the weights of their lines, and the speed.
/// A single-precision run has doubles only if it solves.
class DeviceMedium {
 public:
  explicit DeviceMedium(const Share& share);

  Coefficients<double> lines(double /*tag*/) const { return lines_; }
  Coefficients<float> lines(float /*tag*/) const { return single_lines_; }

  /// By slot, over that of the case's `wave_speed`. Empty if the speed is constant.
  Input<double> squared_speed(double /*tag*/) const { return speed_; }
  Input<float> squared_speed(float /*tag*/) const { return single_speed_; }

  /// The column of the first stored line of a patch of the layout, along each axis.
  const Index3& first_columns(int patch) const { return first_columns_[patch]; }

 private:
  std::vector<Index3> first_columns_;
  CoefficientTable<double> lines_;
  CoefficientTable<float> single_lines_;
  Array<double> speed_;
  Array<float> single_speed_;
};

}  // namespace overwave
