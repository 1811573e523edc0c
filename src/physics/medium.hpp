#pragma once

#include "physics/function.hpp"

namespace overwave {

/// What the waves travel in.
struct Medium {
  double speed = 1;  ///< if it varies, a typical value, which sets the units of the others
  /// A formula, or an array of samples (see SampledSpeed). Null if the speed is constant.
  FunctionPtr varying_speed;

  /// NaN where a varying speed is not defined.
  double speed_at(const Vec3& x) const {
    return varying_speed ? varying_speed->value(x, {}, 0) : speed;
  }
};

}  // namespace overwave
