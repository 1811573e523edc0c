#pragma once

#include <memory>
#include <vector>

#include "time/stepper.hpp"

namespace overwave {

/// Interpolates a stepper's field at fixed points, on the device. Samples wait there until they
/// are collected, so that taking one sends no message and copies nothing.
class PointSampler {
 public:
  /// The points must be in the domain, and the stepper must outlive this. Collective.
  PointSampler(const Stepper& stepper, const std::vector<Vec3>& points, const Communicator& world);
  ~PointSampler();

  /// Samples the current level at every point. There must be room. Not collective.
  void take();
  bool full() const;

  /// All that was taken since the last call, take after take, on every rank. Collective.
  const std::vector<double>& collect();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace overwave
