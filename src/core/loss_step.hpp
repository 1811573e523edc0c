#pragma once

#include "core/portable.hpp"

namespace overwave {

inline constexpr int most_relaxations = 4;

/// A coefficient of the loss, as a function of its level; see physics/attenuation.hpp.
template <class Real>
struct ByLevel {
  Real linear = 0, square = 0;

  template <class Value>
  OVERWAVE_FORMULA Value at(const Value& level) const {
    return level * (linear + square * level);
  }
};

/// The loss at one node in one step. With d2U = U(n+1) - 2 U(n) + U(n-1), the step is
///   (1 + inertia) d2U = the lossless right side - known.
/// The trapezoid rule advances the memory of each relaxation term, so none can give energy.
template <class Real>
struct LossStep {
  ByLevel<Real> inertia;
  ByLevel<Real> damping;  ///< of U(n) - U(n-1)
  int terms = 0;
  Real rates[most_relaxations] = {};  ///< dt / (2 tau + dt)
  ByLevel<Real> strengths[most_relaxations] = {};

  /// `change` is U(n) - U(n-1). memory.get(term) and memory.set(term, value) reach the memories.
  template <class Value, class Memory>
  OVERWAVE_FORMULA Value known(const Value& level, const Value& change,
                               const Memory& memory) const {
    Value sum = damping.at(level) * change;
    for (int term = 0; term < terms; ++term) {
      const Value relaxed = memory.get(term) + rates[term] * change;
      sum += strengths[term].at(level) * (change - relaxed);
      memory.set(term, relaxed + rates[term] * (change - Real(2) * relaxed));
    }
    return sum;
  }

  template <class Other>
  LossStep<Other> rounded() const {
    const auto round = [](const ByLevel<Real>& c) {
      return ByLevel<Other>{static_cast<Other>(c.linear), static_cast<Other>(c.square)};
    };
    LossStep<Other> other{round(inertia), round(damping), terms};
    for (int term = 0; term < terms; ++term) {
      other.rates[term] = static_cast<Other>(rates[term]);
      other.strengths[term] = round(strengths[term]);
    }
    return other;
  }
};

/// A part of a wall's admittance: the filter (b0 + b1 / z + b2 / z^2) / (1 + a1 / z + a2 / z^2),
/// where z moves a step on. It has two memories.
struct Biquad {
  double b0 = 0, b1 = 0, b2 = 0, a1 = 0, a2 = 0;

  OVERWAVE_FORMULA void advance(double input, double& first, double& second) const {
    const double output = b0 * input + first;
    first = b1 * input - a1 * output + second;
    second = b2 * input - a2 * output;
  }
};

}  // namespace overwave
