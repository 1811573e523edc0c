// The operator of a box round the bodies that are cut out of it. See docs/bodies.md.
//
// It has the form H u_tt = -K u + loads, with H diagonal and K symmetric. With L = -K / H, a step
// is
//
//   a = dt^2 L U(n),    U(n+1) - 2 U(n) + U(n-1) = a + dt^2 L a / 12 + T U(n),
//
// where T holds high differences that make it the box's own step away from the walls.
#pragma once

#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "core/sparse_rows.hpp"
#include "discrete/discretisation.hpp"

namespace overwave {

/// A value near a body. An extra one is not the field at its node: the node lies in the solid, or
/// across a thin wall from the fluid that the value serves.
struct CutUnknown {
  Index3 node;
  int extra = -1;   ///< its place in the mask's `extras`
  double mass = 0;  ///< the volume that it stands for, over the relative rho c^2
  int wave = -1;    ///< the datum of the incident wave there, which is added to it
};

/// A value of something that drives the field.
struct CutDatum {
  enum Kind { wall, source, forcing, incident };
  Kind kind;
  int number;  ///< of the problem's boundary or source
  Vec3 position, normal;
  int derivative = 0;  ///< 1 for the second derivative in time
};

/// Null if the problem lacks it.
FunctionPtr function_of(const CutDatum& datum, const Discretisation& discrete);

/// The total field at a point near a body, as a sum of unknowns and data.
struct CutProbe {
  bool in_fluid = false;
  std::vector<std::pair<CutUnknown, double>> unknowns;
  std::vector<std::pair<CutDatum, double>> data;
};

/// A part of an impedance wall, with the weights of the stepped unknowns in the field there.
struct CutPort {
  int boundary;
  Vec3 index;
  double area;
  std::vector<std::pair<int, double>> weights;
};

struct CutOperator {
  /// The first `stepped` take this step, and a is needed at the first `passed`. The rest are read.
  std::vector<CutUnknown> unknowns;
  int stepped = 0, passed = 0;
  std::vector<CutDatum> data;  ///< their columns follow those of the unknowns
  SparseRows laplacian;        ///< L, with the square of the speed
  SparseRows remainder;        ///< T, over dt to this power:
  int remainder_power = 2;

  double stiffest = 0,
         softest = 0;  ///< the extreme eigenvalues of -L, or zero if they are not needed
  bool pins = false;   ///< some wall's condition holds u itself
  IndexBox cells;      ///< round all that are cut

  /// The sources, points of transducers, and receivers that are too near a body for the box's own
  /// weights.
  std::map<std::array<double, 3>, CutProbe> sources, receivers;
  std::vector<CutPort> ports;
};

/// The nodes of a box that a cut changes.
struct CutMask {
  IndexSet removed;  ///< they hold no value
  IndexSet stepped;  ///< by the operator
  IndexSet read;
  std::vector<Index3> extras;
};

/// A probe, and the number of its grid.
using FoundProbe = std::optional<std::pair<const CutProbe*, int>>;
FoundProbe find_cut_source(const Discretisation& discrete, const Vec3& x);
FoundProbe find_cut_receiver(const Discretisation& discrete, const Vec3& x);

/// Whether some cut operator reads the signal of the source with this number.
bool drives_a_cut(const Discretisation& discrete, int source);

/// What the results add to the stepper's sample at a receiver; null if nothing. It ignores the
/// position that it is given.
FunctionPtr added_to_receiver(const Discretisation& discrete, const Vec3& x);

/// A cut box's CFL number for a unit of the step, given that of its waves.
double cut_rate(const CutOperator& cut, const Accuracy& accuracy, double wave_rate);

}  // namespace overwave
