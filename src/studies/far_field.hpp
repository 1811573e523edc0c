// The far-field pattern F of an outgoing field: u ~ F(direction) e^{ikr} / r^((d - 1) / 2), with r
// measured from the origin.
#pragma once

#include <string>
#include <vector>

#include "studies/dense.hpp"
#include "time/stepper.hpp"

namespace overwave {

struct FarField {
  int longitudes = 0;
  int latitudes = 1;            ///< from pole to pole in 3D
  std::vector<Complex> values;  ///< longitudes fastest

  /// In degrees: theta from the x axis, and phi from the z axis.
  double theta(std::size_t n) const;
  double phi(std::size_t n) const;
};

/// Why the problem has no far field, or nothing if it has one. Not collective.
std::string far_field_obstacle(const Discretisation& discrete);

/// By Green's formula on a surface just inside the absorbing sides. The stepper's two levels must
/// hold the real and imaginary parts of the field. Collective.
FarField far_field(const Discretisation& discrete, const Stepper& stepper,
                   const Communicator& world);

}  // namespace overwave
