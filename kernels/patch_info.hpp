// What is constant over a patch. Laplacian weights include (c dt)^2.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>

#include "kernels/kokkos.hpp"

namespace overwave {

template <class Real>
struct PatchWeights {
  Real fourth;  ///< of the squared Laplacian: 1/12 - alpha2
  // Boxes only:
  Real second[3], second_centre;  ///< L2, one node along each axis and at the point
  Real damping[3];
  /// L4 + fourth * L2 L2 multiplied out: at the point, one and two nodes along each axis, and
  /// diagonally between axes k and l at [k + l - 1].
  Real centre, near[3], far[3], diagonal[3];
};

/// Rounds the weights off the centre of a stencil so that they and the centre's add up to exactly
/// zero. Otherwise, in single precision, a constant field would grow by 3e-4 a step.
template <class Real>
class BalancedWeights {
 public:
  /// `largest` bounds the centre's weight.
  explicit BalancedWeights(double largest)
      : unit_(std::ldexp(
            1.0, std::ilogb(std::max(largest, 1e-30)) + 1 - std::numeric_limits<Real>::digits)) {}

  Real add(double weight, int nodes) {
    weight = unit_ * std::round(weight / unit_);
    centre_ -= nodes * weight;
    return static_cast<Real>(weight);
  }

  Real centre() const { return static_cast<Real>(centre_); }

 private:
  double unit_, centre_ = 0;
};

template <class Real>
PatchWeights<Real> patch_weights(double fourth, const double (&second)[3],
                                 const double (&damping)[3]) {
  const double sum = second[0] + second[1] + second[2];
  BalancedWeights<Real> low(2.5 * sum);
  BalancedWeights<Real> high(2.5 * sum + 6 * std::abs(fourth) * sum * sum);
  PatchWeights<Real> result{};
  result.fourth = static_cast<Real>(fourth);
  for (int k = 0; k < 3; ++k) {
    const double s = second[k];
    result.second[k] = low.add(s, 2);
    result.damping[k] = static_cast<Real>(damping[k]);
    result.near[k] = high.add(s * (4.0 / 3 - 4 * fourth * sum), 2);
    result.far[k] = high.add(s * (fourth * s - 1.0 / 12), 2);
    for (int l = 0; l < k; ++l) {
      result.diagonal[k + l - 1] = high.add(2 * fourth * s * second[l], 4);
    }
  }
  result.second_centre = low.centre();
  result.centre = high.centre();
  return result;
}

struct PatchInfo {
  int stride[3];
  int shift;      ///< that of the run in hand
  int lines[3];   ///< rows in a medium: their columns of line weights; along x, less the slot
  double volume;  ///< boxes: of a cell
  PatchWeights<double> in_double;
  PatchWeights<float> in_single;

  void set_weights(double fourth, const double (&second)[3], const double (&damping)[3]) {
    in_double = patch_weights<double>(fourth, second, damping);
    in_single = patch_weights<float>(fourth, second, damping);
  }

  template <class Real>
  KOKKOS_FORCEINLINE_FUNCTION const PatchWeights<Real>& weights() const {
    return pick(Real{});
  }

  /// The stride of an axis, known at compile time for the contiguous one.
  KOKKOS_FORCEINLINE_FUNCTION int step(int axis) const { return axis == 0 ? 1 : stride[axis]; }

 private:
  KOKKOS_FORCEINLINE_FUNCTION const PatchWeights<double>& pick(double /*tag*/) const {
    return in_double;
  }
  KOKKOS_FORCEINLINE_FUNCTION const PatchWeights<float>& pick(float /*tag*/) const {
    return in_single;
  }
};

}  // namespace overwave
