#pragma once

#include <complex>
#include <functional>

#include "discrete/device/device_grid.hpp"
#include "kernels/harmonic.hpp"

namespace overwave {

/// A periodic cell across which an amplitude gains a Bloch phase.
///
/// Each axis with a phase is cut in thirds. An operator that reaches less far than a third joins
/// the outer two only across the seam, so its Bloch form is the periodic one, with a phase on what
/// passes between them. That holds whatever the operator is made of.
class BlochCell {
 public:
  /// Sets its second argument to a linear function of the first. Both hold real parts by slot, and
  /// then imaginary ones.
  using Map = std::function<void(ConstField, Field)>;

  /// Not collective.
  explicit BlochCell(const DeviceGrid& grid);

  /// Throws InputError if the map reaches too far. Collective.
  void check_reach(const Map& periodic, const Communicator& world) const;

  /// The Bloch form of the map less the periodic one, applied to u. The next call overwrites it.
  /// Collective if the map is.
  ConstField correction(const Map& periodic, ConstField u) const;

  /// result = keep result + u e^{i way phase(x)}, where the phase rises evenly through the cell.
  /// The way -1 makes a Bloch wave periodic.
  void turn(int way, FieldPair<const double> u, double keep, FieldPair<double> result) const;

  /// The thirds that hold x, as one number.
  int zone_of(const Vec3& x) const;

  /// Turns the parts of an amplitude so that they go on smoothly across the seams next to a zone.
  void unwrap_round(int zone, FieldPair<double> u) const;

 private:
  double share_along(const Vec3& x, int axis) const;
  std::complex<double> phase_between(int from, int to) const;

  /// result = keep result + factor(zone) u
  void scale(const std::function<std::complex<double>(int zone)>& factor, FieldPair<const double> u,
             double keep, FieldPair<double> result) const;
  FieldPair<double> parts_of(Field u) const;

  const DeviceGrid& grid_;
  Vec3 phases_, min_, max_;
  std::vector<Vec3> places_;  ///< by slot; NaN where there is no point
  Array<int> zones_;
  Array<double> ramp_, factors_, part_, image_, sum_;
};

}  // namespace overwave
