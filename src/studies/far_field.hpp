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

  std::vector<Vec3> directions() const;
};

/// With every value zero.
FarField blank_pattern(int dimension, int longitudes);

/// The lines between the surface and the sides, which its centred differences read.
inline constexpr int surface_margin = 2;

/// One face of the surface just inside the absorbing sides, with u and du/dn at its nodes.
struct SurfaceFace {
  int grid, axis, side;
  double cell;
  IndexBox nodes;
  std::vector<Complex> value, slope;

  /// The weight in du/dn of the node that is this many lines along the axis.
  double slope_weight(int by) const;
};

/// With every value zero. Not collective.
std::vector<SurfaceFace> surface_faces(const Discretisation& discrete);

/// F in each direction, by Green's formula. Collective.
std::vector<Complex> far_field_of(const Discretisation& discrete,
                                  const std::vector<SurfaceFace>& faces, double omega,
                                  const std::vector<Vec3>& directions, const Communicator& world);

/// Why the problem has no far field, or nothing if it has one. Not collective.
std::string far_field_obstacle(const Discretisation& discrete);

/// That of a time-harmonic solve. The stepper's two levels must hold the real and imaginary parts
/// of the field. Collective.
FarField far_field(const Discretisation& discrete, const Stepper& stepper,
                   const Communicator& world);

}  // namespace overwave
