// What is constant over a patch. Weights of the Laplacian include (c dt)^2.
#pragma once

#include "kernels/kokkos.hpp"

namespace overwave {

template <class Real>
struct PatchWeights {
  Real own;     ///< of U(n) in U(n+1): 2, and the constant of the step's right side
  Real square;  ///< of L_q L_q in the right side

  // Boxes only:
  Real second[3], second_centre;  ///< L_2, one node along each axis and at the node itself
  Real damping[3];
  /// Up to order 4, the rest of the right side multiplied out: at the node itself, [m][k] at m + 1
  /// nodes along axis k, and [k + l - 1] diagonally between axes k and l.
  Real centre, along[2][3], diagonal[3];
};

struct PatchInfo {
  int lines[3];   ///< with layers: the column of line 0 of each axis in the table of lines
  double volume;  ///< of a cell; on a curved grid, of its first
  PatchWeights<double> in_double;
  PatchWeights<float> in_single;

  template <class Real>
  KOKKOS_FORCEINLINE_FUNCTION const PatchWeights<Real>& weights() const {
    return pick(Real{});
  }

 private:
  KOKKOS_FORCEINLINE_FUNCTION const PatchWeights<double>& pick(double /*tag*/) const {
    return in_double;
  }
  KOKKOS_FORCEINLINE_FUNCTION const PatchWeights<float>& pick(float /*tag*/) const {
    return in_single;
  }
};

}  // namespace overwave
