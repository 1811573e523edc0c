#pragma once

#include <optional>

#include "kernels/harmonic.hpp"
#include "time/device/integrator.hpp"
#include "time/stepper.hpp"

namespace overwave {

/// Moves complex amplitudes into and out of the stepper of a time-harmonic problem, and measures
/// them. An amplitude is a vector of the real parts, slot by slot, and then the imaginary ones.
/// Only advanced points count, and other slots hold zero. Methods are collective, and all of them
/// overwrite the stepper's field.
class HarmonicField {
 public:
  explicit HarmonicField(Stepper& stepper);

  /// Of an amplitude on this rank. Not collective.
  int size() const { return 2 * slots_; }

  /// Makes the stepper's levels those of Re(u e^{-i omega t}) at a step, counted from t = 0.
  void load(ConstField u, std::int64_t step = 0, bool driven = true);

  /// The reverse of `load` at a whole number of periods.
  void unload(Field u) const;

  /// Steps from u for some periods, and sets the result to the part that has the frequency omega.
  /// Unless it is `driven`, this is linear in u.
  void filter(ConstField u, int periods, bool driven, Field result);

  /// The length of L u + omega^2 u + f over the stated domain.
  double helmholtz_residual(ConstField u);

  /// The largest |u + weight function| over the stated domain. The function may be null.
  double max_abs(ConstField u, double weight, const FunctionPtr& function);

  /// Makes the stepper's two levels the real and imaginary parts of u + weight function, or the
  /// other way round if `swapped`. Interpolation and wall points are filled too.
  void show(ConstField u, double weight, const FunctionPtr& function, bool swapped);

 private:
  template <class T>
  FieldPair<T> parts_of(Values<T> u) const {
    return {slice(u, 0, slots_), slice(u, slots_, slots_)};
  }
  FieldPair<double> levels() const;
  PairWeights to_parts() const;
  WeightedPair change_of(ConstField u, std::int64_t step) const;
  void residual_at(ConstField u, std::int64_t step, const AnyField& result);

  Integrator& integrator_;
  Monitor& monitor_;
  const DeviceGrid& grid_;
  const Communicator& world_;
  int slots_;
  std::int64_t period_;  ///< in steps
  double theta_;         ///< the phase of a step
  IterationSpace advanced_, implicit_, shown_, stated_advanced_, stated_shown_;
  std::optional<SpatialOperator> operator_;
  AnyField real_, imag_;  ///< workspace
};

}  // namespace overwave
