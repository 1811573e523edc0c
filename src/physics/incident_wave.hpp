// A plane wave that comes in from outside. The stepper holds the scattered field u - incident,
// which leaves through the absorbing sides.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "physics/excitation.hpp"
#include "physics/problem.hpp"

namespace overwave {

class LayeredWave;  // physics/layered_wave.hpp

/// A box with absorbing sides, as the case states it: without its layers.
struct OpenBox {
  BoxSpec shape;
  int dimension = 2;
  std::array<bool, 6> absorbs{};  ///< by side: xmin, xmax, ymin, ...

  bool all_round() const;

  /// The point at these fractions of the way along each edge.
  Vec3 at(const Vec3& fractions) const;
  Vec3 edge(int axis) const { return at(Vec3(axis == 0, axis == 1, axis == 2)) - at({}); }

  /// The corner that a wave in this direction meets first.
  Vec3 upstream_corner(const Vec3& direction) const;
};

/// The first such box; none if the domain is closed.
std::optional<OpenBox> open_box(const Problem& problem);

/// signal(t - direction . (x - start) / speed).
struct IncidentWave {
  std::string origin;  ///< "holes.toml:30: incident"
  Vec3 direction;      ///< of unit length
  Vec3 start;
  double speed = 1;
  double cell = 0;  ///< a distance that the grids resolve
  Signal signal;    ///< harmonic, or else a pulse, which is zero before its time 0
  double ramp = 0;  ///< the time over which a harmonic wave is switched on
  bool total = true;
  /// If set, the wave is harmonic, and includes what the flat layers of the medium make of it.
  std::shared_ptr<const LayeredWave> layered;
  /// If set, the second derivative of a pulse is a difference over this time.
  std::optional<double> step;

  /// The share of the signal that has been switched on.
  double rise(double t) const { return ramp > 0 ? smooth_rise(t / ramp) : 1; }

  /// a u + b du/dn of the wave.
  FunctionPtr on_wall(double a, double b) const;
  FunctionPtr field() const { return on_wall(1, 0); }

  /// What turns the stepper's field into the total or the scattered one; null if nothing.
  FunctionPtr added_to_output() const;

  /// What it adds to the scattered field's f where the wave speed c is not its own:
  /// (c^2 / c_own^2 - 1) u_tt, where c_own is `speed` or that of the layers.
  Forcing contrast_forcing(const FunctionPtr& c) const;
  /// A harmonic forcing with this amplitude, which is switched on with the wave.
  Forcing harmonic_scattering(const Amplitude& shape) const;
  /// slope u_t + bend u_tt of a pulse, for two functions of space. `slope` may be null.
  Forcing pulse_scattering(const FunctionPtr& slope, const FunctionPtr& bend) const;
  /// The amplitude of a harmonic wave.
  std::complex<double> amplitude(const Vec3& x) const;
};

/// What the results add to the stepper's field; null if nothing.
inline FunctionPtr field_added_to_output(const Problem& problem) {
  return problem.incident ? problem.incident->added_to_output() : nullptr;
}

/// By axis of the open box: the phase that a harmonic incident wave gains over a period, from -pi
/// to pi. It is zero where the wave repeats.
Vec3 bloch_phases(const Problem& problem);

/// For labels, after the field's name.
inline const char* output_qualifier(const Problem& problem) {
  return problem.incident && !problem.incident->total ? " (scattered)" : "";
}

}  // namespace overwave
