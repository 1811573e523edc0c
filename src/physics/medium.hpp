#pragma once

#include <cmath>

#include "physics/function.hpp"
#include "physics/media/attenuation.hpp"

namespace overwave {

/// What the waves travel in. A varying property is a formula or a `SampledMap`, and is NaN where it
/// is not defined.
struct Medium {
  double speed = 1;  ///< if it varies, a typical value, which sets the units of the others
                     /// Null if the speed and the density are both constant.
  FunctionPtr varying_speed;
  double density = 1;  ///< likewise a typical value
  FunctionPtr varying_density{};
  FunctionPtr attenuation{};  ///< in dB a unit of length; null if there is none
  PowerLaw law{};

  double speed_at(const Vec3& x) const {
    return varying_speed ? varying_speed->value(x, {}, 0) : speed;
  }
  double density_at(const Vec3& x) const {
    return varying_density ? varying_density->value(x, {}, 0) : density;
  }
  /// rho c^2, over the typical one.
  double relative_modulus(const Vec3& x) const {
    return std::pow(speed_at(x) / speed, 2) * density_at(x) / density;
  }
  /// The level of the loss where the attenuation and the speed have these values.
  double level_of(double decibels, double c) const {
    return decibels == 0 ? 0 : decibels * std::log(10.0) / 20 * c / law.omega;
  }
  double loss_at(const Vec3& x) const {
    return attenuation ? level_of(attenuation->value(x, {}, 0), speed_at(x)) : 0;
  }
  bool is_plain() const { return !varying_speed && !attenuation; }
};

}  // namespace overwave
