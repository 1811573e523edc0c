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
  Real second[3];
  Real damping[3];
  /// L + fourth * L2 L2 multiplied out: at the point, one and two nodes along each axis, and
  /// diagonally between axes k and l at [k + l - 1].
  Real centre, near[3], far[3], diagonal[3];
};

/// The weights off the centre are rounded so that they and the centre's add up to exactly zero.
/// Otherwise, in single precision, a constant field would grow by 3e-4 a step.
template <class Real>
PatchWeights<Real> patch_weights(int order, double fourth, const double (&second)[3],
                                 const double (&damping)[3]) {
  const double sum = second[0] + second[1] + second[2];
  const double f = order == 4 ? fourth : 0;
  const double largest = std::max(2.5 * sum + 6 * std::abs(f) * sum * sum, 1e-30);
  const double unit = std::ldexp(1.0, std::ilogb(largest) + 1 - std::numeric_limits<Real>::digits);
  double centre = 0;
  const auto rounded = [&](double weight, int nodes) {
    weight = unit * std::round(weight / unit);
    centre -= nodes * weight;
    return static_cast<Real>(weight);
  };
  PatchWeights<Real> result{};
  result.fourth = static_cast<Real>(fourth);
  for (int k = 0; k < 3; ++k) {
    const double s = second[k];
    result.second[k] = static_cast<Real>(s);
    result.damping[k] = static_cast<Real>(damping[k]);
    result.near[k] = rounded(order == 4 ? s * (4.0 / 3 - 4 * f * sum) : s, 2);
    result.far[k] = rounded(order == 4 ? s * (f * s - 1.0 / 12) : 0, 2);
    for (int l = 0; l < k; ++l) result.diagonal[k + l - 1] = rounded(2 * f * s * second[l], 4);
  }
  result.centre = static_cast<Real>(centre);
  return result;
}

struct PatchInfo {
  int stride[3];
  int shift;      ///< that of the run in hand
  int lines[3];   ///< rows in a medium: their columns of line weights; along x, less the slot
  double volume;  ///< boxes: of a cell
  PatchWeights<double> in_double;
  PatchWeights<float> in_single;

  void set_weights(int order, double fourth, const double (&second)[3],
                   const double (&damping)[3]) {
    in_double = patch_weights<double>(order, fourth, second, damping);
    in_single = patch_weights<float>(order, fourth, second, damping);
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
