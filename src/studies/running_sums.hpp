#pragma once

#include "studies/far_field.hpp"

namespace overwave {

/// What is summed on the device as a run goes. The sums join the fields of the stepper's state, so
/// checkpoints keep them. Methods are collective unless they say otherwise.
class RunningSums {
 public:
  struct Plan {
    bool peak = false, fields = false, surface = false;
    Vector omegas;
    int stride = 1;  ///< the steps between the samples of a transform; a restart keeps its own
  };

  /// The stepper must not step or write a checkpoint once this is gone.
  RunningSums(Stepper& stepper, const Plan& plan);
  ~RunningSums();

  /// Call it once at every step, from step 0.
  void take();

  /// The largest |u|, and the sum of u^2 over its square, up to the last odd step. Not collective.
  const StateField& peak() const;
  const StateField& squares() const;

  /// A part of the integral of u e^{i omega t} at one frequency. Not collective.
  const StateField& transform(std::size_t frequency, bool imaginary) const;

  /// The same on the surface of the far field, for the scattered field.
  std::vector<SurfaceFace> surface(std::size_t frequency) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace overwave
